package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.ErrorInjection.Shortage;
import dev.reclaim.testkit.internal.CheckedMonitor;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Phaser;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;

/**
 * The tests that suit any linearizable, lock-free structure, under every scheme: comparison with a
 * model, progress, exhaustion, model checking and closing. A subclass says how to create the
 * structure and a sequential model of it, and which calls to make.
 *
 * <p>Beyond agreeing with its model, the structure must:
 *
 * <ul>
 *   <li>keep its state in nodes, so that some calls allocate;
 *   <li>stay unchanged by a call that throws {@link PoolExhaustedException};
 *   <li>free its nodes and close its pools in {@code close}, which may be called twice;
 *   <li>refuse each call after that with an {@link IllegalStateException} that says "closed", as
 *       {@link dev.reclaim.NodePool#enter} does.
 * </ul>
 *
 * @param <S> the interface that the structure and its model share
 */
@Tag(SchemeSuite.DEEP)
public abstract class StructureConformance<S extends AutoCloseable> extends SchemeSuite {
  /** The capacity of a structure in the tests that are not about running out of room. */
  protected static final long AMPLE_CAPACITY = 1 << 20;

  /** For subclasses. */
  protected StructureConformance() {}

  /** Creates an empty structure with room for at least {@code capacity} entries. */
  protected abstract S create(Reclaimer reclaimer, long capacity);

  /** Creates an empty model. It is used by one thread, and never closed. */
  protected abstract S model();

  /**
   * Describes all that a structure or a model holds, as a value that is compared with {@code
   * equals}. It may empty it to find out.
   */
  protected abstract Object contents(S structure);

  /**
   * Returns {@code count} calls that fill, change, read and empty a structure. They must be valid
   * in any order and in any state, and depend on nothing but {@code random}.
   */
  protected abstract List<Call<S>> randomCalls(Random random, int count);

  /** Returns a race of short threads. Override it to make their calls collide more often. */
  protected Race<S> randomRace(Random random, int threads, int callsPerThread) {
    return new Race<>(
        randomCalls(random, random.nextInt(8)),
        random.ints(threads).mapToObj(unused -> randomCalls(random, callsPerThread)).toList());
  }

  /**
   * Returns a race of one call, which will be paused at each step, against a thread that removes
   * and reuses as many as it can of the nodes that the paused call depends on.
   *
   * @param round counts from 0, so that each kind of call can have its turn
   */
  protected Race<S> stallRace(Random random, int round) {
    Race<S> race = randomRace(random, 2, 6);
    return new Race<>(
        race.setup(), List.of(race.threads().get(0).subList(0, 1), race.threads().get(1)));
  }

  /** Returns how many {@linkplain #stallRace stall races} give each kind of call a turn. */
  protected int stallRounds() {
    return 12;
  }

  /**
   * Returns a race for {@link Progress#pauseAroundWrites}. Thread 0 should start with an update,
   * and then remove what lies near it. Thread 1 should work in the same place.
   *
   * @param round counts from 0, so that each kind of collision can have its turn
   */
  protected Race<S> collisionRace(Random random, int round) {
    return randomRace(random, 2, 3);
  }

  /**
   * Returns calls that pass a callback to the structure: none unless overridden. Each callback must
   * run {@code callback}. The suite makes that throw, at each of its runs in turn, and checks that
   * no guard stays open and that the call has happened wholly or not at all.
   */
  protected List<Call<S>> callsWithCallbacks(Random random, Runnable callback) {
    return List.of();
  }

  /** Throws if the structure, which no thread is using, breaks an invariant of its own. */
  protected void checkAtRest(S structure) {}

  /**
   * Tells whether the structure claims to survive an {@link Error} in the middle of a call: false
   * unless overridden. If it does, the suite throws one at each step of a call in turn. The call
   * must have happened wholly or not at all, and no guard may stay open. A full heap must lose
   * nothing, and a stack overflow may at worst leak a node or skew a count.
   */
  protected boolean survivesErrors() {
    return false;
  }

  /**
   * Like {@link #contents}, but leaves out the counts that a stack overflow may skew, such as a
   * size. {@link #checkAtRest} is not called after a stack overflow, for the same reason.
   */
  protected Object contentsWithoutCounts(S structure) {
    return contents(structure);
  }

  /**
   * Tells whether a call hands over what it removes, as a pop does: false unless overridden. If
   * such a call throws because the heap is full, it must not have taken effect.
   */
  protected boolean handsOver(Call<S> call) {
    return false;
  }

  /** Returns the structure under this scheme, for the kit's engines and for tests of your own. */
  protected final Subject<S> subject(Scheme scheme, long capacity) {
    return new Subject<>(
        scheme.name(),
        () -> newReclaimer(scheme),
        reclaimer -> create(reclaimer, capacity),
        this::model,
        this::contents,
        this::checkAtRest);
  }

  /** Returns the structure under this scheme, with ample room. */
  protected final Subject<S> subject(Scheme scheme) {
    return subject(scheme, AMPLE_CAPACITY);
  }

  @EveryScheme
  @Tag(SchemeSample.EVERY_PAIR)
  void agreesWithModel(Scheme scheme) {
    compareSequences(scheme, Effort.of(2_048, 65_536));
  }

  @EveryScheme
  @Tag(CHECKED)
  @Tag(SchemeSample.EVERY_PAIR)
  void keepsOwnershipRules(Scheme scheme) {
    CheckedMonitor.get();
    compareSequences(scheme, Effort.of(512, 16_384));
  }

  /** Short sequences come first, so that the one reported is easy to follow. */
  private void compareSequences(Scheme scheme, int longest) {
    Random random = Effort.random(scheme.name());
    for (int length = 0; length <= longest; length += 1 + length / 2) {
      List<Call<S>> calls = randomCalls(random, length);
      int made = 0;
      try (Trial<S> trial = new Trial<>(subject(scheme))) {
        while (made < calls.size()) {
          trial.compare(List.of(calls.get(made++)));
        }
        // Comparing may empty the structure. Some runs skip it, so that close meets a full one too.
        if (length % 4 != 3) {
          trial.compareContents();
        }
        trial.audit();
      } catch (RuntimeException | AssertionError e) {
        List<Call<S>> last = calls.subList(Math.max(0, made - 40), made);
        throw Report.of(
            e, "Under " + scheme.name() + ", after " + made + " calls, ending with " + last);
      }
    }
  }

  @EveryScheme
  @Tag(CHECKED)
  void othersProgressWhileOneIsPaused(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    int pauses = 0;
    for (int round = 0; round < stallRounds() * Effort.of(1, 20); round++) {
      pauses += Progress.pauseAtEachStep(subject(scheme), stallRace(random, round));
    }
    assertTrue(pauses > 0, "no call reached a switch point");
  }

  @EveryScheme
  @Tag(CHECKED)
  @Tag(SchemeSample.EVERY_PAIR)
  void survivesAFewRaces(Scheme scheme) {
    raceAtRandom(scheme, Effort.random("few " + scheme.name()), 10);
  }

  @EveryScheme
  @Tag(CHECKED)
  void isLinearizableUnderRandomSchedules(Scheme scheme) {
    raceAtRandom(scheme, Effort.random(scheme.name()), Effort.of(100, 5_000));
  }

  private void raceAtRandom(Scheme scheme, Random random, int rounds) {
    for (int round = 0; round < rounds; round++) {
      Race<S> race = randomRace(random, 2 + round % 3, 3);
      Progress.pauseAtRandom(subject(scheme), race, random.nextLong());
    }
  }

  @EveryScheme
  @Tag(CHECKED)
  void isLinearizableUnderRandomPriorities(Scheme scheme) {
    Random random = Effort.random("priorities " + scheme.name());
    for (int round = 0; round < Effort.of(8, 400); round++) {
      Race<S> race = round % 2 == 0 ? collisionRace(random, round / 2) : randomRace(random, 3, 2);
      Progress.pauseByPriority(subject(scheme), race, 3 + round / 2 % 2, 9, random.nextLong());
    }
  }

  @EveryScheme
  @Tag(CHECKED)
  void survivesTwoPausesAroundEachWrite(Scheme scheme) {
    Random random = Effort.random("writes " + scheme.name());
    WriteScheduler<S> scheduler = new WriteScheduler<>(subject(scheme), Effort.of(6, 40), random);
    // The budget is in runs, since structures differ so much in how many writes a call makes.
    int budget = Effort.of(200, 7_000);
    for (int round = 0; round < 2 * budget && scheduler.runs() < budget; round++) {
      scheduler.tryLateWrites(collisionRace(random, round));
    }
    for (int round = 0; scheduler.runs() < 3 * budget; round++) {
      scheduler.tryWitnesses(collisionRace(random, round));
    }
  }

  @Test
  @Tag(CHECKED)
  @Tag(DEEP)
  void isLinearizableByModelChecking(TestInfo test) {
    modelCheck(schemesFor(test));
  }

  final void modelCheck(List<Scheme> schemes) {
    int interleavings = Effort.interleavings(70, 600);
    ModelChecker checker = new ModelChecker();
    for (Scheme scheme : schemes) {
      Random random = Effort.random(scheme.name());
      for (int round = 0; round < Effort.of(1, 4); round++) {
        checker.add(subject(scheme), randomRace(random, round % 4 == 3 ? 3 : 2, 2));
      }
    }
    checker.check(interleavings);
  }

  @EveryScheme
  @Tag(CHECKED)
  void losesNothingWhenAnAllocationFails(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    int allocations = 0;
    for (int round = 0; round < 500 && allocations < Effort.of(30, 1_000); round++) {
      Race<S> race = stallRace(random, random.nextInt(stallRounds()));
      allocations += Exhaustion.failEachAllocation(subject(scheme), race.setup(), race.inOrder());
    }
    assertTrue(allocations > 0, "no call allocated a node");
  }

  @EveryScheme
  @Tag(CHECKED)
  void losesNothingWhenTheHeapIsFull(Scheme scheme) {
    interruptCalls(subject(scheme), Shortage.HEAP);
  }

  @EveryScheme
  @Tag(CHECKED)
  void staysRightWhenTheStackOverflows(Scheme scheme) {
    Subject<S> whole = subject(scheme);
    interruptCalls(
        new Subject<>(
            whole.name(),
            whole.reclaimers(),
            whole.structures(),
            whole.models(),
            this::contentsWithoutCounts,
            structure -> {}),
        Shortage.STACK);
  }

  private void interruptCalls(Subject<S> subject, Shortage shortage) {
    assumeTrue(survivesErrors(), "the suite does not override survivesErrors");
    Random random = Effort.random(subject.name());
    ErrorInjection<S> injection =
        new ErrorInjection<>(subject, shortage, this::handsOver, Effort.of(1, 20));
    for (int round = 0; round < stallRounds() * Effort.of(2, 40); round++) {
      Race<S> race = stallRace(random, round % stallRounds());
      injection.interruptEach(race.setup(), race.inOrder());
    }
    assertTrue(injection.errors() > 0, "no call had a step to interrupt");
  }

  @EveryScheme
  void closesItsGuardsWhenACallbackThrows(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    ThrowingCallback<S> callback = new ThrowingCallback<>(subject(scheme));
    List<Call<S>> calls = callsWithCallbacks(random, callback);
    assumeFalse(calls.isEmpty(), "the suite does not override callsWithCallbacks");
    int thrown = 0;
    for (int round = 0; round < Effort.of(4, 100); round++) {
      Race<S> race = stallRace(random, round % stallRounds());
      for (Call<S> call : calls) {
        thrown += callback.throwAtEachRun(race.setup(), call, race.inOrder());
      }
    }
    assertTrue(thrown > 0, "no call ran its callback");
  }

  @EveryScheme
  void refusesCallsAfterClose(Scheme scheme) {
    List<Call<S>> calls = randomCalls(Effort.random(scheme.name()), 200);
    for (boolean wholeReclaimer : new boolean[] {false, true}) {
      try (Trial<S> trial = new Trial<>(subject(scheme))) {
        trial.compare(calls);
        close(trial, wholeReclaimer);
        for (Call<S> call : calls) {
          assertThrows(IllegalStateException.class, () -> call.on(trial.structure()), call::name);
        }
        trial.closeStructure();
        assertReleased(trial, wholeReclaimer);
      }
    }
  }

  @EveryScheme
  void closesDuringTraffic(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    for (int round = 0; round < Effort.of(4, 200); round++) {
      boolean wholeReclaimer = round % 2 == 1;
      List<List<Call<S>>> threads = randomRace(random, 4, 50).threads();
      Phaser underWay = new Phaser(threads.size());
      try (Trial<S> trial = new Trial<>(subject(scheme))) {
        Crowd.run(
            threads.size(),
            number -> {
              threads.get(number).forEach(call -> call.on(trial.structure()));
              underWay.arriveAndAwaitAdvance();
              callUntilRefused(threads.get(number), trial, wholeReclaimer);
            });
        assertReleased(trial, wholeReclaimer);
      }
    }
  }

  /** Repeats the calls until one is refused. The first thread to finish its passes closes. */
  private void callUntilRefused(List<Call<S>> calls, Trial<S> trial, boolean wholeReclaimer) {
    try {
      for (int pass = 0; pass < 40; pass++) {
        calls.forEach(call -> call.on(trial.structure()));
      }
    } catch (PoolExhaustedException e) {
      throw e;
    } catch (IllegalStateException expected) {
      return;
    }
    close(trial, wholeReclaimer);
  }

  @EveryScheme
  @Tag(CHECKED)
  void closesWhileACallIsPaused(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    for (int round = 0; round < Effort.of(2, 40); round++) {
      Race<S> race = stallRace(random, random.nextInt(stallRounds()));
      int step = 1;
      while (closeAtStep(scheme, race, step, round % 2 == 1)) {
        step++;
      }
    }
  }

  private boolean closeAtStep(Scheme scheme, Race<S> race, int step, boolean wholeReclaimer) {
    Call<S> call = race.threads().get(0).get(0);
    try (Trial<S> trial = new Trial<>(subject(scheme));
        Stepper caller = new Stepper("caller", () -> callUnlessRefused(call, trial))) {
      trial.prepare(race.setup());
      boolean paused = caller.advance(step);
      close(trial, wholeReclaimer);
      caller.finish();
      assertReleased(trial, wholeReclaimer);
      return paused;
    } catch (RuntimeException | AssertionError e) {
      String when = "closed at switch point " + step + " of " + call;
      throw Report.of(e, "Under " + scheme.name() + ", " + when + "\n  setup: " + race.setup());
    }
  }

  private void callUnlessRefused(Call<S> call, Trial<S> trial) {
    Object expected = call.on(trial.model());
    try {
      assertEquals(expected, call.on(trial.structure()), call::name);
    } catch (IllegalStateException refused) {
      assertTrue(String.valueOf(refused.getMessage()).contains("closed"), refused::toString);
    }
  }

  private static void close(Trial<?> trial, boolean wholeReclaimer) {
    if (wholeReclaimer) {
      trial.close();
    } else {
      trial.closeStructure();
    }
  }

  private static void assertReleased(Trial<?> trial, boolean wholeReclaimer) {
    assertEquals(0, trial.reclaimer().stats().bytesMapped(), "bytes still mapped after close");
    if (!wholeReclaimer) {
      trial.audit();
    }
  }
}
