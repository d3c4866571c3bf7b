package dev.reclaim.bench.run;

import dev.reclaim.bench.fork.Job;
import dev.reclaim.bench.report.Units;
import java.time.Duration;
import java.util.List;

/** Estimates the time that is left: the workload's is known, and the rest is learnt on the way. */
final class Progress {
  /** A guess at what a fork spends on starting, filling, compiling and checking. */
  private static final Duration FIRST_OVERHEAD = Duration.ofSeconds(2);

  private final List<Task> tasks;
  private final long start = System.nanoTime();

  Progress(List<Task> tasks) {
    this.tasks = tasks;
  }

  /** Describes the state of the run when this many cells are done. */
  String after(int done) {
    List<Task> past = tasks.subList(0, done);
    List<Task> future = tasks.subList(done, tasks.size());
    Duration overhead =
        done == 0
            ? FIRST_OVERHEAD
            : Duration.ofNanos(System.nanoTime() - start)
                .minus(length(past))
                .dividedBy(forks(past));
    Duration left =
        length(future).plus(overhead.multipliedBy(overhead.isNegative() ? 0 : forks(future)));
    String estimate = Units.time(Duration.ofSeconds(left.toSeconds() + 1));
    return "[" + (done + 1) + "/" + tasks.size() + ", about " + estimate + " left]";
  }

  private static long forks(List<Task> some) {
    return some.stream().mapToLong(Task::forks).sum();
  }

  private static Duration length(List<Task> some) {
    return some.stream()
        .flatMap(task -> task.variants().stream())
        .map(Job::protocol)
        .map(protocol -> protocol.length().multipliedBy(protocol.forks()))
        .reduce(Duration.ZERO, Duration::plus);
  }
}
