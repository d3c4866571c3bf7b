package dev.reclaim.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Runs races under chosen schedules, in checked mode. Each thread must get on while the others are
 * paused, the results must be linearizable, and every node must be accounted for. Whenever a thread
 * pauses or ends, the reclaimer is flushed, so a node that is not protected is really freed.
 */
public final class Progress {
  private Progress() {}

  /**
   * Pauses thread 0 at each of its {@linkplain Stepper switch points} in turn, runs the other
   * threads to their ends one after another, and resumes it.
   *
   * @return the number of switch points
   */
  public static <S extends AutoCloseable> int pauseAtEachStep(Subject<S> subject, Race<S> race) {
    boolean[] paused = {true};
    int steps = 0;
    while (paused[0]) {
      int step = ++steps;
      run(
          subject,
          race,
          "thread 0 paused at its switch point " + step,
          (threads, flush) -> {
            paused[0] = threads.get(0).advance(step);
            for (Stepper other : threads.subList(1, threads.size())) {
              other.finish();
              flush.run();
            }
            threads.get(0).finish();
          });
    }
    return steps - 1;
  }

  /** Runs the race once, switching between its threads at points that the seed decides. */
  public static <S extends AutoCloseable> void pauseAtRandom(
      Subject<S> subject, Race<S> race, long seed) {
    Random random = new Random(seed);
    // Short turns find bugs that need many switches, and long ones those that need a long stall.
    int longestTurn = 4 << random.nextInt(6);
    run(
        subject,
        race,
        "the random schedule of seed " + seed,
        (threads, flush) -> {
          List<Stepper> running = new ArrayList<>(threads);
          while (!running.isEmpty()) {
            int next = random.nextInt(running.size());
            if (!running.get(next).advance(1 + random.nextInt(longestTurn))) {
              running.remove(next);
            }
            flush.run();
          }
        });
  }

  private static <S extends AutoCloseable> void run(
      Subject<S> subject, Race<S> race, String when, BiConsumer<List<Stepper>, Runnable> schedule) {
    try (Trial<S> trial = new Trial<>(subject)) {
      trial.compare(race.setup());
      History<S> history = new History<>(subject, race.setup());
      List<Stepper> threads =
          IntStream.range(0, race.threads().size())
              .mapToObj(number -> stepper(number, race, history, trial.structure()))
              .toList();
      try {
        schedule.accept(threads, trial.reclaimer()::flush);
      } finally {
        threads.forEach(Stepper::close);
      }
      history.assertLinearizable(trial.contents());
      trial.audit();
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError(subject + ", with " + when + ":" + race + "\n" + e.getMessage(), e);
    }
  }

  private static <S extends AutoCloseable> Stepper stepper(
      int number, Race<S> race, History<S> history, S structure) {
    List<Call<S>> calls = race.threads().get(number);
    return new Stepper(
        "thread " + number, () -> calls.forEach(call -> history.record(number, call, structure)));
  }
}
