package dev.reclaim.bench.result;

import java.io.Serializable;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Percentiles of the time of one operation, in nanoseconds. */
public record Latency(long p50, long p99, long p999, long max) implements Serializable {
  /** Returns an empty histogram that records any duration without allocating. */
  public static Histogram newHistogram() {
    return new Histogram(Long.MAX_VALUE, 2);
  }

  /** Sums up a histogram; returns null if it is empty. */
  public static @Nullable Latency of(Histogram nanos) {
    if (nanos.getTotalCount() == 0) {
      return null;
    }
    return new Latency(
        nanos.getValueAtPercentile(50),
        nanos.getValueAtPercentile(99),
        nanos.getValueAtPercentile(99.9),
        nanos.getMaxValue());
  }
}
