/**
 * What the measured threads do, and the check that the structure agrees with it. Read {@link
 * dev.reclaim.bench.workload.Workload} first, and then {@link dev.reclaim.bench.workload.Worker}.
 */
@NullMarked
package dev.reclaim.bench.workload;

import org.jspecify.annotations.NullMarked;
