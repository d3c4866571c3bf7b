package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;

/**
 * A callback that throws at one of its runs. The exception must reach the caller, no guard may stay
 * open, and the structure must go on working.
 */
final class ThrowingCallback<S extends AutoCloseable> implements Runnable {
  /** A long visit takes the same path for each entry, so only its first callbacks throw. */
  private static final int MOST_RUNS = 3;

  private static final String MESSAGE = "thrown from a callback by the test kit";

  /** An error is among them, because it gets past a clean-up in a {@code catch} of exceptions. */
  private static final List<Runnable> THROWERS =
      List.of(
          () -> {
            throw new UnsupportedOperationException(MESSAGE);
          },
          () -> {
            throw new InternalError(MESSAGE);
          });

  private final Subject<S> subject;
  private Runnable thrower = () -> {};
  private int runsLeft;

  ThrowingCallback(Subject<S> subject) {
    this.subject = subject;
  }

  @Override
  public void run() {
    if (runsLeft > 0 && --runsLeft == 0) {
      thrower.run();
    }
  }

  /**
   * Makes a call that runs this callback, once for each run at which it can throw.
   *
   * @return the number of calls in which it threw
   */
  int throwAtEachRun(List<Call<S>> setup, Call<S> call, List<Call<S>> afterwards) {
    int thrown = 0;
    for (int nth = 1; nth <= MOST_RUNS; nth++) {
      for (Runnable each : THROWERS) {
        thrower = each;
        if (!throwAt(nth, setup, call, afterwards)) {
          return thrown;
        }
        thrown++;
      }
    }
    return thrown;
  }

  /** Returns false if the call runs its callback fewer than {@code nth} times. */
  private boolean throwAt(int nth, List<Call<S>> setup, Call<S> call, List<Call<S>> afterwards) {
    try (Trial<S> trial = new Trial<>(subject)) {
      trial.compare(setup);
      if (!throwsIn(nth, () -> call.on(trial.structure()))) {
        return false;
      }
      trial.assertNoGuardIsOpen();
      Outcomes<S> outcomes = new Outcomes<>(subject, "a callback threw");
      outcomes.allowAfter(setup);
      call.on(outcomes.allowAfter(setup));
      // A call that handles entries one by one, such as a drain, stops where the model does.
      S stopped = outcomes.allowAfter(setup);
      throwsIn(nth, () -> call.on(stopped));
      outcomes.compare(trial, afterwards);
      outcomes.compareContents(trial);
      trial.audit();
      return true;
    } catch (RuntimeException | AssertionError e) {
      String when = ", run " + nth + " of the callback of " + call + " threw";
      throw Report.of(e, "Under " + subject + when + "\n  setup: " + setup);
    }
  }

  private boolean throwsIn(int nth, Runnable call) {
    runsLeft = nth;
    try {
      call.run();
      assertTrue(runsLeft > 0, "the call swallowed what its callback threw");
      return false;
    } catch (UnsupportedOperationException | InternalError e) {
      if (!MESSAGE.equals(e.getMessage())) {
        throw e;
      }
      return true;
    } finally {
      runsLeft = 0;
    }
  }
}
