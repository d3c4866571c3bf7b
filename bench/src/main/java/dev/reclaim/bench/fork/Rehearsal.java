package dev.reclaim.bench.fork;

import dev.reclaim.bench.workload.Worker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * Shows the JIT a program that uses several schemes. Each gets a structure of its own, and the
 * threads go round them one operation at a time, so that no scheme dominates a call site's profile.
 * The study that follows runs the code that was compiled for all of them.
 */
final class Rehearsal {
  private Rehearsal() {}

  static void run(Job job, Duration length) throws Exception {
    List<Trial> trials = new ArrayList<>(List.of(new Trial(job)));
    for (String schemeClass : job.otherSchemeClasses()) {
      trials.add(new Trial(job.under(schemeClass)));
    }
    int threads = job.workload().threads();
    fill(trials, threads);
    if (!job.workload().mix().isSteady()) {
      Jit.warmUp(length, unused -> fill(trials, threads));
    } else {
      Map<Integer, List<Worker>> workers = new ConcurrentHashMap<>();
      Jit.warmUp(
          length,
          time ->
              Threads.runWorkers(
                  threads,
                  index -> work(workers.computeIfAbsent(index, i -> newWorkers(trials, i)), time)));
    }
    for (Trial trial : trials) {
      trial.settle();
      trial.check();
      trial.reclaimer.close();
    }
  }

  private static void fill(List<Trial> trials, int threads) throws Exception {
    for (Trial trial : trials) {
      trial.renew();
    }
    Threads.runWorkers(threads, index -> inTurn(trials, Worker::fillStep));
    trials.forEach(trial -> trial.subject().filled());
    if (trials.get(0).workload.mix().drains()) {
      Threads.runWorkers(threads, index -> inTurn(trials, Worker::drainStep));
    }
  }

  private static void inTurn(List<Trial> trials, Predicate<Worker> step) {
    List<Worker> fillers = trials.stream().map(trial -> trial.subject().newFiller()).toList();
    for (boolean more = true; more; ) {
      more = false;
      for (Worker filler : fillers) {
        more |= step.test(filler);
      }
    }
  }

  private static List<Worker> newWorkers(List<Trial> trials, int index) {
    return trials.stream().map(trial -> trial.subject().newWorker(index)).toList();
  }

  private static void work(List<Worker> workers, Duration time) {
    long end = System.nanoTime() + time.toNanos();
    while (System.nanoTime() - end < 0) {
      workers.forEach(Worker::step);
    }
  }
}
