/** What runs inside a measured JVM. */
@NullMarked
package dev.reclaim.bench.fork;

import org.jspecify.annotations.NullMarked;
