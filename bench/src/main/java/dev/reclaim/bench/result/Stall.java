package dev.reclaim.bench.result;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The figures of a stall study. The manual's page on benchmarks defines each. */
public record Stall(
    double opsPerSecond,
    double opsPerSecondDuringStall,
    @Nullable Double opsPerSecondAfterStall,
    @Nullable Long peakUnreclaimed,
    @Nullable Long peakUnreclaimedBytes,
    @Nullable Long bound,
    @Nullable Long boundBytes,
    @Nullable Long finalUnreclaimed,
    @Nullable Double drainSeconds,
    @Nullable Double exhaustedAtSeconds,
    @Nullable Latency latencyNanos,
    @Nullable Latency latencyBeforeStallNanos,
    Map<String, Long> counters,
    @Nullable String parkedIn,
    @Nullable Integer stalledThreads,
    List<Interval> stalls,
    List<Sample> timeline)
    implements Figures, Serializable {

  /** When a thread was parked, in seconds from the end of the warm-up. */
  public record Interval(double start, double end) implements Serializable {}

  /** The stretch of the timeline that ends at {@code seconds}, with its peak of garbage. */
  public record Sample(
      double seconds,
      @Nullable Long unreclaimed,
      @Nullable Long unreclaimedBytes,
      double opsPerSecond)
      implements Serializable {}

  /** Checks what a file may have got wrong. */
  public Stall {
    Fields.atLeast("opsPerSecond", opsPerSecond, 0);
    Fields.atLeast("opsPerSecondDuringStall", opsPerSecondDuringStall, 0);
    counters = Fields.sorted(counters);
    stalls = Fields.list(stalls);
    timeline = Fields.list(timeline);
  }
}
