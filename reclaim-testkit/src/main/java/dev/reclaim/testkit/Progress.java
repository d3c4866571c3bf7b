package dev.reclaim.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Runs races under chosen schedules, in checked mode. Each thread must get on while the others are
 * paused, the results must be linearizable, and every node must be accounted for. Whenever a thread
 * pauses or ends, the reclaimer is flushed, so a node that is not protected is really freed.
 *
 * <p>A failure is an {@link AssertionError}. It shows the race and the schedule, both shrunk, and
 * the text that makes {@link #replay} repeat them.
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
      Execution.check(
          subject,
          race,
          "a pause at switch point " + step,
          execution -> {
            paused[0] = execution.advance(0, step);
            IntStream.range(1, execution.threads()).forEach(execution::finish);
          });
    }
    return steps - 1;
  }

  /**
   * Tries two pauses around each write that thread 0 makes in its first call. Either the write
   * comes late, between two calls of thread 1, and thread 0 pauses again straight after it. Or
   * thread 1 sees the write and pauses at one of its next four accesses, while thread 0 finishes
   * its calls. Any further threads run last.
   *
   * @return the number of runs
   * @throws IllegalArgumentException if the race has fewer than two threads
   */
  public static <S extends AutoCloseable> int pauseAroundWrites(Subject<S> subject, Race<S> race) {
    if (race.threads().size() < 2) {
      throw new IllegalArgumentException("A race needs at least two threads:" + race);
    }
    WriteScheduler<S> scheduler = new WriteScheduler<>(subject, Integer.MAX_VALUE, new Random(0));
    scheduler.tryLateWrites(race);
    scheduler.tryWitnesses(race);
    return scheduler.runs();
  }

  /**
   * Runs the race several times under random priorities, as probabilistic concurrency testing (PCT)
   * does. A bug has depth d if d orderings between steps of different threads are enough to show
   * it. In a race of n threads and at most k switch points, each run finds a bug of the given depth
   * with a chance of at least 1 / (n k<sup>d - 1</sup>).
   *
   * @throws IllegalArgumentException if the depth or the number of runs is less than 1
   */
  public static <S extends AutoCloseable> void pauseByPriority(
      Subject<S> subject, Race<S> race, int depth, int runs, long seed) {
    if (depth < 1 || runs < 1) {
      throw new IllegalArgumentException(
          "The depth and the runs must be at least 1, not " + depth + " and " + runs);
    }
    PriorityScheduler.explore(subject, race, depth, runs, seed);
  }

  /** Runs the race once, switching between its threads at points that the seed decides. */
  public static <S extends AutoCloseable> void pauseAtRandom(
      Subject<S> subject, Race<S> race, long seed) {
    Random random = new Random(seed);
    // Short turns find bugs that need many switches, and long ones those that need a long stall.
    int longestTurn = 4 << random.nextInt(6);
    Execution.check(
        subject,
        race,
        "random turns with seed " + seed,
        execution -> {
          List<Integer> running =
              new ArrayList<>(IntStream.range(0, execution.threads()).boxed().toList());
          while (!running.isEmpty()) {
            int next = random.nextInt(running.size());
            if (!execution.advance(running.get(next), 1 + random.nextInt(longestTurn))) {
              running.remove(next);
            }
          }
        });
  }

  /**
   * Runs the race once under a schedule from a report, such as {@code "0:0.19 1 0"}. Each word is a
   * turn. {@code 0:0.19} runs thread 0 to the 19th switch point of its call 0, and {@code 1} runs
   * thread 1 to its end. Threads that are left unfinished then end in the order of their numbers.
   *
   * @throws IllegalArgumentException if a word is not a turn of one of the race's threads
   */
  public static <S extends AutoCloseable> void replay(
      Subject<S> subject, Race<S> race, String schedule) {
    List<Turn> turns = Turn.parse(schedule, race.threads().size());
    Execution<S> replay = new Execution<>(subject, race, true);
    Throwable failure = replay.attempt(execution -> execution.follow(turns)).orElse(null);
    if (failure != null) {
      throw Report.of(failure, "Under " + subject + ", in a replay:" + race + replay.story());
    }
  }
}
