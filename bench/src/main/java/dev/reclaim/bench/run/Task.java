package dev.reclaim.bench.run;

import dev.reclaim.bench.fork.Job;
import dev.reclaim.bench.result.Cell;
import java.util.List;

/**
 * A cell to measure.
 *
 * @param variants its job, or several of which the fastest is reported
 */
public record Task(Cell cell, List<Job> variants) {
  int forks() {
    return variants.stream().mapToInt(job -> job.protocol().forks()).sum();
  }
}
