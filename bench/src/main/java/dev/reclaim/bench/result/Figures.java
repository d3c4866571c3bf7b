package dev.reclaim.bench.result;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What was found in a cell. The components' names are those of the JSON format. */
public sealed interface Figures permits Comparison, Stall {
  /** Returns the throughput of all threads together, with no stall. */
  double opsPerSecond();

  /** Returns the most nodes seen retired but not freed; null under the garbage collector. */
  @Nullable Long peakUnreclaimed();

  /** Returns the most bytes seen in such nodes; null also in a file that does not say. */
  @Nullable Long peakUnreclaimedBytes();

  /** Returns the latency, during the stall if there is one. */
  @Nullable Latency latencyNanos();

  /** Returns the reclaimer's own counters at the end. */
  Map<String, Long> counters();
}
