/** What a plug-in implements. No other package of the benchmark is meant for use from outside. */
@NullMarked
package dev.reclaim.bench.spi;

import org.jspecify.annotations.NullMarked;
