package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Memory;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.testkit.internal.CheckedMonitor;
import dev.reclaim.testkit.internal.Site;
import dev.reclaim.testkit.internal.ThreadState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Throws an {@link Error} at each step of a call in turn, in checked mode. The call must then have
 * happened wholly or not at all, later calls must give right answers, and no guard may stay open.
 *
 * <p>Most steps of most calls run the same few lines of a search. So a rehearsal first finds the
 * place in the code of each step, and a place is interrupted only a limited number of times. That
 * leaves time for enough calls to reach the rare paths.
 */
final class ErrorInjection<S extends AutoCloseable> {
  /** What runs out. */
  enum Shortage {
    /** Any step may throw. A node may leak, and a count such as the size may be off. */
    STACK,
    /** Allocations and first uses of guard locals may throw. Nothing may leak or be lost. */
    HEAP
  }

  /** A kind of step, such as "after a write", with the innermost frames that led to it. */
  private record Place(String step, List<String> frames) {}

  /** Four frames reach past the accessors of a node's layout, to the algorithm that calls them. */
  private static final int FRAMES_OF_A_PLACE = 4;

  private final Subject<S> subject;
  private final Shortage shortage;
  private final Predicate<Call<S>> handsOver;
  private final int visitsPerPlace;
  private final Map<Place, Integer> visits = new HashMap<>();
  private int errors;

  /**
   * Prepares to interrupt calls on a subject, whose contents and invariants must leave out whatever
   * the shortage may skew.
   *
   * @param handsOver tells the calls that lose data if they take effect and then do not return
   */
  ErrorInjection(
      Subject<S> subject, Shortage shortage, Predicate<Call<S>> handsOver, int visitsPerPlace) {
    CheckedMonitor.get();
    this.subject = subject;
    this.shortage = shortage;
    this.handsOver = handsOver;
    this.visitsPerPlace = visitsPerPlace;
  }

  /** Returns the number of errors thrown so far. */
  int errors() {
    return errors;
  }

  /** Interrupts each of the calls, on a structure that has seen the setup and the earlier calls. */
  void interruptEach(List<Call<S>> setup, List<Call<S>> calls) {
    List<List<Place>> steps = rehearse(setup, calls);
    List<Call<S>> before = new ArrayList<>(setup);
    for (int index = 0; index < calls.size(); index++) {
      for (int step = 0; step < steps.get(index).size(); step++) {
        Place place = steps.get(index).get(step);
        for (Sequel sequel : sequelsFor(place)) {
          run(before, calls.subList(index, calls.size()), step, place, sequel);
        }
      }
      before.add(calls.get(index));
    }
  }

  /**
   * Chooses the sequels to try at a place. A write leaves a new half-done state, so it gets all of
   * them. Other steps change nothing, and get one each in rotation.
   */
  private List<Sequel> sequelsFor(Place place) {
    if (visits.merge(place, 1, Integer::sum) > visitsPerPlace) {
      return List.of();
    }
    List<Sequel> all = List.of(Sequel.values());
    boolean wrote = place.step.startsWith("after") && place.step.contains("write");
    return wrote || shortage == Shortage.HEAP ? all : List.of(all.get(errors % all.size()));
  }

  /** Makes the calls undisturbed, and returns the places of each one's steps. */
  private List<List<Place>> rehearse(List<Call<S>> setup, List<Call<S>> calls) {
    List<List<Place>> steps = new ArrayList<>();
    try (Trial<S> trial = new Trial<>(subject)) {
      trial.prepare(setup);
      for (Call<S> call : calls) {
        List<Place> places = new ArrayList<>();
        watching(step -> places.add(placeOf(step)), () -> call.on(trial.structure()));
        steps.add(places);
      }
    }
    return steps;
  }

  private static Place placeOf(String step) {
    return new Place(
        step,
        StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .dropWhile(frame -> isHook(frame.getClassName()))
                        .limit(FRAMES_OF_A_PLACE)
                        .map(frame -> frame.getClassName() + ":" + frame.getByteCodeIndex())
                        .toList()));
  }

  private static boolean isHook(String className) {
    return className.equals(ErrorInjection.class.getName())
        || className.startsWith(ThreadState.class.getPackageName())
        || className.equals(Memory.class.getName());
  }

  /** Makes a call, and tells the watcher of each step at which this shortage can strike. */
  private Object watching(Consumer<String> watcher, Supplier<Object> call) {
    ThreadState thread = ThreadState.current();
    if (shortage == Shortage.STACK) {
      thread.aroundStep = watcher;
    } else {
      thread.beforeAllocation = pool -> watcher.accept("before an allocation");
      thread.beforeFirstLocal = () -> watcher.accept("before the first use of a guard local");
    }
    try {
      return call.get();
    } finally {
      thread.aroundStep = null;
      thread.beforeAllocation = null;
      thread.beforeFirstLocal = null;
    }
  }

  /** Interrupts the first of the calls at a step, and goes on as the sequel says. */
  private void run(
      List<Call<S>> before, List<Call<S>> calls, int step, Place place, Sequel sequel) {
    errors++;
    // Before a retry, the call's own clean-up fails too.
    ErrorFault fault = new ErrorFault(step, sequel == Sequel.RETRY);
    try (Trial<S> trial = new Trial<>(subject)) {
      trial.prepare(before);
      Outcomes<S> outcomes = interrupt(trial, before, calls.get(0), fault);
      trial.assertNoGuardIsOpen();
      if (sequel != Sequel.CLOSE) {
        if (sequel == Sequel.LOOK) {
          outcomes.compareContents(trial);
        }
        outcomes.compare(trial, calls.subList(sequel == Sequel.RETRY ? 0 : 1, calls.size()));
        outcomes.compareContents(trial);
      }
      if (shortage == Shortage.STACK) {
        trial.auditAllowingLeaks();
      } else {
        trial.audit();
      }
    } catch (RuntimeException | AssertionError e) {
      String error = shortage == Shortage.STACK ? "a stack overflow" : "a full heap";
      throw Report.of(
          e,
          ("Under " + subject + ", " + calls.get(0) + " met " + error + " " + place.step)
              + fault.where()
              + ("\n  earlier calls: " + before)
              + ("\n  sequel: " + sequel + ", of " + calls));
    }
  }

  /** Makes the call under the fault, and returns the outcomes that are allowed. */
  private Outcomes<S> interrupt(
      Trial<S> trial, List<Call<S>> before, Call<S> call, ErrorFault fault) {
    Outcomes<S> outcomes = new Outcomes<>(subject, "an error");
    try {
      Object result = watching(fault, () -> call.on(trial.structure()));
      assertEquals(call.on(outcomes.allowAfter(before)), result, call::name);
    } catch (PoolExhaustedException refused) {
      outcomes.allowAfter(before);
    } catch (StackOverflowError | OutOfMemoryError error) {
      if (!fault.thrown.contains(error)) {
        throw error;
      }
      outcomes.allowAfter(before);
      boolean wouldLoseData = shortage == Shortage.HEAP && handsOver.test(call);
      if (!wouldLoseData) {
        call.on(outcomes.allowAfter(before));
      }
    }
    return outcomes;
  }

  /** Throws at one step of a call. A fault that persists also throws at each later step. */
  private final class ErrorFault implements Consumer<String> {
    private final List<Error> thrown = new ArrayList<>();
    private final boolean persists;
    private int stepsLeft;

    ErrorFault(int step, boolean persists) {
      this.stepsLeft = step;
      this.persists = persists;
    }

    @Override
    public void accept(String step) {
      if (stepsLeft-- == 0 || (persists && !thrown.isEmpty())) {
        String why = "thrown by the test kit " + step;
        Error error =
            shortage == Shortage.STACK ? new StackOverflowError(why) : new OutOfMemoryError(why);
        thrown.add(error);
        throw error;
      }
    }

    String where() {
      return thrown.isEmpty() ? "" : Site.ownLines(thrown.get(0).getStackTrace());
    }
  }
}
