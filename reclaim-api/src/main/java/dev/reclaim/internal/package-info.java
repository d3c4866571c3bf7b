/** Hooks for the test kit and the benchmarks. Not API: they may change in any release. */
@NullMarked
package dev.reclaim.internal;

import org.jspecify.annotations.NullMarked;
