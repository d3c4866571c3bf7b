package dev.reclaim.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;

/**
 * Makes a failed run short enough to read. It drops turns and calls one at a time, and keeps each
 * cut after which a replay still ends in the same kind of failure.
 */
final class Shrinker<S extends AutoCloseable> {
  private static final int MOST_REPLAYS = 400;

  private final Subject<S> subject;
  private final String kind;
  private Execution<S> shortest;
  private Throwable failure;
  private int replays;

  Shrinker(Subject<S> subject, Execution<S> failed, Throwable failure) {
    this.subject = subject;
    this.kind = Report.kindOf(failure);
    this.shortest = failed;
    this.failure = failure;
  }

  /** Shrinks the run, and describes what is left. */
  Report report(String origin) {
    String found = "Under " + subject + ", found by " + origin;
    // To see that a thread is stuck takes seconds each time, and its stack says all that is needed.
    if (!kind.contains(Stepper.NO_PROGRESS)) {
      if (failsAgain(shortest.race(), shortest.turns(), true)) {
        found += shrink();
      } else {
        found += "; a replay did not fail, so the calls depend on chance, time or addresses";
      }
    }
    return Report.of(
        failure,
        (found + ":" + shortest.race() + shortest.story())
            + ("\nReplay: Progress.replay(subject, race, \""
                + Turn.format(shortest.turns())
                + "\")"));
  }

  private String shrink() {
    String before = size();
    String last;
    do {
      last = size();
      tryEach(shortest.turns().size(), this::dropTurn);
      for (int number = 0; number < shortest.threads(); number++) {
        int thread = number;
        tryEach(shortest.race().threads().get(thread).size(), call -> dropCall(thread, call));
      }
      tryEach(shortest.race().setup().size(), this::dropSetupCall);
    } while (!size().equals(last));
    failsAgain(shortest.race(), shortest.turns(), true);
    return size().equals(before) ? "" : ", and shrunk from " + before;
  }

  private String size() {
    int calls = shortest.race().setup().size() + shortest.race().inOrder().size();
    return calls + " calls in " + shortest.turns().size() + " turns";
  }

  /** Goes backwards, so that a cut does not move the items that are still to be tried. */
  private void tryEach(int count, IntConsumer cut) {
    for (int index = count - 1; index >= 0 && replays < MOST_REPLAYS; index--) {
      cut.accept(index);
    }
  }

  /** A turn to a thread's end is never dropped, since the thread would get another such turn. */
  private boolean dropTurn(int index) {
    List<Turn> turns = shortest.turns();
    return index < turns.size()
        && !turns.get(index).isToEnd()
        && failsAgain(shortest.race(), without(turns, index), false);
  }

  private boolean dropCall(int thread, int call) {
    List<List<Call<S>>> threads = new ArrayList<>(shortest.race().threads());
    threads.set(thread, without(threads.get(thread), call));
    List<Turn> turns = new ArrayList<>();
    for (Turn turn : shortest.turns()) {
      if (turn.thread() != thread || turn.isToEnd() || turn.call() < call) {
        turns.add(turn);
      } else if (turn.call() > call) {
        turns.add(new Turn(thread, turn.call() - 1, turn.step()));
      }
    }
    return failsAgain(new Race<>(shortest.race().setup(), threads), turns, false);
  }

  private boolean dropSetupCall(int call) {
    Race<S> race = shortest.race();
    return failsAgain(
        new Race<>(without(race.setup(), call), race.threads()), shortest.turns(), false);
  }

  private boolean failsAgain(Race<S> race, List<Turn> turns, boolean traced) {
    replays++;
    Execution<S> replay = new Execution<>(subject, race, traced);
    Optional<Throwable> again = replay.attempt(execution -> execution.follow(turns));
    if (again.isEmpty() || !Report.kindOf(again.get()).equals(kind)) {
      return false;
    }
    shortest = replay;
    failure = again.get();
    return true;
  }

  private static <T> List<T> without(List<T> items, int index) {
    List<T> rest = new ArrayList<>(items);
    rest.remove(index);
    return rest;
  }
}
