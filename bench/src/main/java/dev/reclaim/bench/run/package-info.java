/** Runs cells in JVMs of their own and keeps their results. */
@NullMarked
package dev.reclaim.bench.run;

import org.jspecify.annotations.NullMarked;
