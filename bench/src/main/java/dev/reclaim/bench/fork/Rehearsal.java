package dev.reclaim.bench.fork;

import dev.reclaim.bench.workload.Worker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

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
    for (Trial trial : trials) {
      trial.renew();
    }
    int threads = job.workload().threads();
    Threads.runWorkers(threads, index -> fill(trials));
    if (!job.workload().mix().fills()) {
      long end = System.nanoTime() + length.toNanos();
      Threads.runWorkers(threads, index -> work(trials, index, end));
    }
    for (Trial trial : trials) {
      trial.settle();
      trial.check();
      trial.reclaimer.close();
    }
  }

  private static void fill(List<Trial> trials) {
    List<Worker> fillers = trials.stream().map(trial -> trial.subject().newFiller()).toList();
    for (boolean more = true; more; ) {
      more = false;
      for (Worker filler : fillers) {
        more |= filler.fillStep();
      }
    }
  }

  private static void work(List<Trial> trials, int index, long end) {
    List<Worker> workers = trials.stream().map(trial -> trial.subject().newWorker(index)).toList();
    while (System.nanoTime() - end < 0) {
      workers.forEach(Worker::step);
    }
  }
}
