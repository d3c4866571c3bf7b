package dev.reclaim.testkit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Probabilistic concurrency testing (PCT), after Burckhardt, Kothari, Musuvathi and Nagarakatte,
 * <i>A Randomized Scheduler with Probabilistic Guarantees of Finding Bugs</i> (2010).
 *
 * <p>The threads get distinct priorities at random, and the highest one that has not ended runs.
 * There are {@code depth - 1} change points, each drawn from the steps of the whole run. The thread
 * that reaches change point i drops to the i-th of the priorities below all the initial ones.
 *
 * <p>Departure: the paper takes the number of steps as given. Here a rehearsal counts them, and the
 * count grows whenever a run is longer.
 */
final class PriorityScheduler implements Consumer<Execution<?>> {
  private final Random random;
  private int depth = 1;
  private int longestRun = 1;

  private PriorityScheduler(Random random) {
    this.random = random;
  }

  /** Rehearses the race, and then runs it so many times at this depth. */
  static <S extends AutoCloseable> void explore(
      Subject<S> subject, Race<S> race, int depth, int runs, long seed) {
    // Neighbouring seeds would give a plain Random correlated first draws, and skew the chance.
    PriorityScheduler scheduler =
        new PriorityScheduler(new Random(new SplittableRandom(seed).nextLong()));
    String origin = "random priorities at depth " + depth + " with seed " + seed;
    Execution.check(subject, race, origin, scheduler);
    scheduler.depth = depth;
    for (int run = 0; run < runs; run++) {
      Execution.check(subject, race, origin, scheduler);
    }
  }

  @Override
  public void accept(Execution<?> execution) {
    List<Integer> priorities =
        new ArrayList<>(IntStream.range(depth, depth + execution.threads()).boxed().toList());
    Collections.shuffle(priorities, random);
    List<Integer> changePoints = random.ints(depth - 1, 1, longestRun + 1).boxed().toList();
    int[] steps = {0};
    for (int running = execution.threads(); running > 0; ) {
      int thread = priorities.indexOf(Collections.max(priorities));
      if (execution.advance(thread, point -> changePoints.contains(++steps[0]))) {
        priorities.set(thread, changePoints.indexOf(steps[0]));
      } else {
        priorities.set(thread, Integer.MIN_VALUE);
        running--;
      }
    }
    longestRun = Math.max(longestRun, steps[0]);
  }
}
