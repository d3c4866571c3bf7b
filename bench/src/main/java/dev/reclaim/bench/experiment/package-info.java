/**
 * Studies by name: the commands that each runs, and the questions that it answers from their
 * results. Read {@link dev.reclaim.bench.experiment.Experiment} first.
 */
@NullMarked
package dev.reclaim.bench.experiment;

import org.jspecify.annotations.NullMarked;
