/**
 * What runs inside a measured JVM. Read {@link dev.reclaim.bench.fork.Fork} first, and then {@code
 * Turns} for a comparison or {@code StallStudy} for a stall.
 */
@NullMarked
package dev.reclaim.bench.fork;

import org.jspecify.annotations.NullMarked;
