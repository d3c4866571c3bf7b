package dev.reclaim.bench.run;

import dev.reclaim.bench.fork.ForkFigures;
import dev.reclaim.bench.fork.Job;
import dev.reclaim.bench.result.Comparison;
import dev.reclaim.bench.result.Latency;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** One variant of a cell in a comparison, with what its JVMs have found so far. */
final class Entrant {
  final Task task;
  final Job job;

  private final List<Double> rates = new ArrayList<>();
  private final List<ForkFigures> forks = new ArrayList<>();

  Entrant(Task task, Job job) {
    this.task = task;
    this.job = job;
  }

  /** Adds one JVM's throughput and other figures. */
  void add(double opsPerSecond, ForkFigures figures) {
    rates.add(opsPerSecond);
    forks.add(figures);
  }

  /** Sums up the JVMs, of which there must be one or more. */
  Comparison figures() {
    Histogram latency = Latency.newHistogram();
    forks.forEach(fork -> latency.add(fork.latency()));
    return new Comparison(
        average(rates),
        Comparison.Spread.of(rates),
        most(ForkFigures::peakUnreclaimed),
        most(ForkFigures::peakUnreclaimedBytes),
        mean(ForkFigures::heapBytesPerOp),
        mean(fork -> fork.weight().bytesPerKey()),
        mean(fork -> fork.weight().residentBytesPerKey()),
        mean(fork -> fork.weight().payloadBytesPerKey()),
        most(fork -> fork.weight().processBytes()),
        Latency.of(latency),
        forks.get(forks.size() - 1).counters());
  }

  /** Geometric, so that the ratio of two cells is the mean of their ratios set by set. */
  static double average(List<Double> rates) {
    return Math.exp(rates.stream().mapToDouble(Math::log).average().orElseThrow());
  }

  private @Nullable Long most(Function<ForkFigures, @Nullable Long> figure) {
    return forks.stream().map(figure).filter(Objects::nonNull).max(Long::compare).orElse(null);
  }

  private @Nullable Double mean(Function<ForkFigures, @Nullable Double> figure) {
    return forks.stream()
        .map(figure)
        .filter(Objects::nonNull)
        .reduce(Double::sum)
        .map(sum -> sum / forks.size())
        .orElse(null);
  }
}
