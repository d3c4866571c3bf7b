package dev.reclaim.testkit;

import dev.reclaim.testkit.Execution.Point;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Tries the schedules of two pauses that lie around a write of thread 0's first call.
 *
 * <p>Nearly all steps of a call only search, and a second pause at a random step seldom matters. It
 * matters where an update is half done. So for each write, this scheduler tries two things:
 *
 * <ul>
 *   <li><b>A late write.</b> Thread 0 pauses before the write while thread 1 makes some of its
 *       calls. It then makes the write, on a view that is out of date, and pauses again before it
 *       can repair anything. Thread 1's remaining calls meet the result.
 *   <li><b>A witness.</b> Thread 0 pauses after the write. Thread 1 runs until it touches the
 *       written word, and pauses at one of its next accesses, where it acts on what it saw. Thread
 *       0 then finishes all its calls, which makes that knowledge stale.
 * </ul>
 */
final class WriteScheduler<S extends AutoCloseable> {
  /** A witness pauses before each of this many accesses that follow its sight of the write. */
  private static final int WITNESS_PAUSES = 4;

  private final Subject<S> subject;
  private final int mostWrites;
  private final Random random;
  private int runs;

  /** Of a call with more than {@code mostWrites} writes, a random choice of that many is tried. */
  WriteScheduler(Subject<S> subject, int mostWrites, Random random) {
    this.subject = subject;
    this.mostWrites = mostWrites;
    this.random = random;
  }

  /** Returns the number of runs so far. */
  int runs() {
    return runs;
  }

  void tryLateWrites(Race<S> race) {
    int calls = race.threads().get(1).size();
    for (Turn write : calls < 2 ? List.<Turn>of() : chooseWrites(race)) {
      for (int call = 1; call < calls; call++) {
        List<Turn> turns = List.of(write, new Turn(1, call, 1), after(write), Turn.toEnd(1));
        run(race, "a late write", execution -> execution.follow(turns));
      }
    }
  }

  void tryWitnesses(Race<S> race) {
    for (Turn write : chooseWrites(race)) {
      Sighting sighting = new Sighting();
      run(
          race,
          "a pause after a write",
          execution -> {
            execution.advance(0, point -> sighting.passWrite(point, write));
            execution.advance(1, sighting::note);
          });
      for (Turn pause : sighting.pauses) {
        List<Turn> turns = List.of(after(write), pause, Turn.toEnd(0));
        run(race, "a witness of a write", execution -> execution.follow(turns));
      }
    }
  }

  /** Returns turns that pause thread 0 just before a write of its first call. */
  private List<Turn> chooseWrites(Race<S> race) {
    List<Turn> writes = new ArrayList<>();
    Predicate<Point> noteWrite =
        point -> {
          if (point.writes() && point.at().call() == 0) {
            writes.add(point.at());
          }
          return false;
        };
    run(race, "a rehearsal", execution -> execution.advance(0, noteWrite));
    Collections.shuffle(writes, random);
    return writes.subList(0, Math.min(mostWrites, writes.size()));
  }

  private static Turn after(Turn write) {
    return new Turn(write.thread(), write.call(), write.step() + 1);
  }

  private void run(Race<S> race, String origin, Consumer<Execution<?>> scheduler) {
    runs++;
    Execution.check(subject, race, origin, scheduler);
  }

  /** Finds the accesses of thread 1 that follow its first touch of the word that was written. */
  private static final class Sighting {
    private final List<Turn> pauses = new ArrayList<>();
    private long written;
    private long previous;

    /** Notes the word of the write, and pauses thread 0 at the point after it. */
    boolean passWrite(Point point, Turn write) {
      if (point.at().equals(write)) {
        written = point.address();
      }
      return after(write).isReachedAt(point.at().call(), point.at().step());
    }

    /** Skips a repeated read of one word, which is how a scheme's {@code protect} validates. */
    boolean note(Point point) {
      boolean seen = previous != 0;
      if (point.address() != 0 && (seen || point.address() == written)) {
        boolean repeats = point.address() == previous && !point.writes();
        if (seen && !repeats && pauses.size() < WITNESS_PAUSES) {
          pauses.add(point.at());
        }
        previous = point.address();
      }
      return false;
    }
  }
}
