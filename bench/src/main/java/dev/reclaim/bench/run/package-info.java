/**
 * Runs cells in JVMs of their own and keeps their results. Read {@link
 * dev.reclaim.bench.run.Runner} first, and then {@code Heat}, in which the JVMs take turns.
 */
@NullMarked
package dev.reclaim.bench.run;

import org.jspecify.annotations.NullMarked;
