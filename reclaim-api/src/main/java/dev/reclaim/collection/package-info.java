/** Concurrent collections of {@code long}s, as the test kit and the benchmarks know them. */
@NullMarked
package dev.reclaim.collection;

import org.jspecify.annotations.NullMarked;
