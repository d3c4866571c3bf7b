/**
 * What a plug-in implements. No other package of the benchmark is meant for use from outside. Read
 * {@link dev.reclaim.bench.spi.StructureProvider} first.
 */
@NullMarked
package dev.reclaim.bench.spi;

import org.jspecify.annotations.NullMarked;
