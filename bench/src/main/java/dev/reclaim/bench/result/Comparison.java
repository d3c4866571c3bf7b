package dev.reclaim.bench.result;

import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.jspecify.annotations.Nullable;

/** The figures of {@code compare}. The manual's page on benchmarks defines each. */
public record Comparison(
    double opsPerSecond,
    @Nullable Spread spread,
    @Nullable Long peakUnreclaimed,
    @Nullable Long peakUnreclaimedBytes,
    @Nullable Double heapBytesPerOp,
    @Nullable Double bytesPerKey,
    @Nullable Double residentBytesPerKey,
    @Nullable Double payloadBytesPerKey,
    @Nullable Long residentBytes,
    @Nullable Latency latencyNanos,
    Map<String, Long> counters)
    implements Figures {

  /** How throughput varied between forks. */
  public record Spread(double min, double max, double stdDev, List<Double> forks) {
    /** Fills in what a file may lack. */
    public Spread {
      forks = Fields.list(forks);
    }

    /** Sums up each fork's operations per second. */
    public static Spread of(List<Double> forks) {
      SummaryStatistics statistics = new SummaryStatistics();
      forks.forEach(statistics::addValue);
      return new Spread(
          statistics.getMin(),
          statistics.getMax(),
          statistics.getStandardDeviation(),
          List.copyOf(forks));
    }
  }

  /** Checks what a file may have got wrong. */
  public Comparison {
    Fields.atLeast("opsPerSecond", opsPerSecond, 0);
    counters = Fields.sorted(counters);
  }
}
