package dev.reclaim.bench.run;

import dev.reclaim.bench.fork.ForkFigures;
import dev.reclaim.bench.fork.Job;
import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.result.Comparison;
import dev.reclaim.bench.result.Figures;
import dev.reclaim.bench.result.Latency;
import dev.reclaim.bench.result.Result;
import dev.reclaim.bench.result.Stall;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.HdrHistogram.Histogram;

/** Turns a cell's forks into its result. */
final class Measurer {
  private Measurer() {}

  static Result measure(Task task, Launcher launcher) throws InterruptedException {
    boolean onHeap = task.cell().reclaimer().equals(Cell.GC);
    List<Result> results = new ArrayList<>();
    for (Job job : task.variants()) {
      Figures figures =
          job.protocol() instanceof Protocol.Stalls
              ? launcher.run(job, onHeap, Stall.class)
              : compare(job, onHeap, launcher);
      String variant = task.variants().size() > 1 ? job.structure().name() : null;
      results.add(new Result(task.cell(), variant, figures));
    }
    return Collections.max(
        results, Comparator.comparingDouble(result -> result.figures().opsPerSecond()));
  }

  private static Comparison compare(Job job, boolean onHeap, Launcher launcher)
      throws InterruptedException {
    List<ForkFigures> forks = new ArrayList<>();
    while (forks.size() < job.protocol().forks()) {
      forks.add(launcher.run(job, onHeap, ForkFigures.class));
    }
    Histogram latency = Latency.newHistogram();
    forks.forEach(fork -> latency.add(fork.latency()));
    return new Comparison(
        mean(forks, ForkFigures::opsPerSecond),
        Comparison.Spread.of(forks.stream().map(ForkFigures::opsPerSecond).toList()),
        forks.stream()
            .map(ForkFigures::peakUnreclaimed)
            .filter(Objects::nonNull)
            .max(Long::compare)
            .orElse(null),
        mean(forks, ForkFigures::heapBytesPerOp),
        mean(forks, ForkFigures::bytesPerKey),
        Latency.of(latency),
        forks.get(forks.size() - 1).counters());
  }

  private static double mean(List<ForkFigures> forks, ToDoubleFunction<ForkFigures> figure) {
    return forks.stream().mapToDouble(figure).average().orElseThrow();
  }
}
