package dev.reclaim.testkit;

import static dev.reclaim.testkit.Register.reading;
import static dev.reclaim.testkit.Register.swapping;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.Register.OffHeap;
import dev.reclaim.testkit.StallPatterns.Walk;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Tests a reclamation scheme: safety, eventual freeing, its declared bound under stalls, nesting
 * and closing. A subclass needs one method:
 *
 * <pre>{@code
 * class MySchemeTest extends ReclaimerConformance {
 *   @Override
 *   protected List<Scheme> schemes() {
 *     return List.of(new MyScheme());
 *   }
 * }
 * }</pre>
 */
public abstract class ReclaimerConformance extends SchemeSuite {
  /** Enough writes, at the least settings, to take a scheme's clock through all of its phases. */
  private static final int PHASES = 5;

  private static final long WITNESS = 0x5afe;

  /** For subclasses. */
  protected ReclaimerConformance() {}

  @Override
  protected abstract List<Scheme> schemes();

  /**
   * Tells whether the scheme claims that no single call pays for the backlog of a stall: false
   * unless overridden. If it does, the suite counts the nodes that each call frees after a stall.
   */
  protected boolean boundsWorkPerCall() {
    return false;
  }

  private Subject<Register> subject(Scheme scheme) {
    return Register.subject(scheme.name(), () -> newReclaimer(scheme));
  }

  /** Returns the scheme with the settings under test, and with those for production. */
  private List<Subject<Register>> bothSettings(Scheme scheme) {
    return List.of(
        subject(scheme), Register.subject(scheme.name(), () -> Reclaimer.builder(scheme).build()));
  }

  private static OffHeap register(Trial<Register> trial) {
    return (OffHeap) trial.structure();
  }

  /** Replaces the node again and again, with flushes, so that a freed node is soon overwritten. */
  static void churn(Trial<Register> trial, int writes) {
    for (int i = 0; i < writes; i++) {
      trial.structure().swap(i);
      trial.reclaimer().flush();
    }
  }

  @EveryScheme
  void keepsWhatAnySlotProtects(Scheme scheme) {
    for (int slot = 0; slot < Guard.SLOTS; slot++) {
      for (boolean held : new boolean[] {false, true}) {
        try (Trial<Register> trial = new Trial<>(subject(scheme))) {
          OffHeap register = register(trial);
          churn(trial, slot % PHASES);
          register.swap(WITNESS);
          try (Guard reader = register.nodes.enter()) {
            long node;
            if (held) {
              node = Memory.getVolatile(register.link);
              reader.hold(slot, node | Ref.MARKS);
              assertEquals(node, Memory.getVolatile(register.link));
            } else {
              node = reader.protect(slot, register.link);
            }
            churn(trial, 4 * PHASES);
            reader.flush();
            assertEquals(WITNESS, Memory.getPlain(node), "the node in slot " + slot);
          }
          trial.audit();
        }
      }
    }
  }

  /** The retiring guard is older than the reader's, so its view of the clock may be behind. */
  @EveryScheme
  void keepsANodeForAReaderThatCameLater(Scheme scheme) {
    for (int between = 0; between < PHASES; between++) {
      try (Trial<Register> trial = new Trial<>(subject(scheme))) {
        OffHeap register = register(trial);
        Guard writer = register.nodes.enter();
        churn(trial, between);
        register.swap(WITNESS);
        try (Guard reader = register.nodes.enter()) {
          long node = reader.protect(0, register.link);
          register.swap(writer, 1);
          writer.close();
          churn(trial, 4 * PHASES);
          assertEquals(WITNESS, Memory.getPlain(node), "the reader's node");
        }
        trial.audit();
      }
    }
  }

  @EveryScheme
  void protectsANodeThatIsYoungerThanTheGuard(Scheme scheme) {
    try (Trial<Register> trial = new Trial<>(subject(scheme))) {
      OffHeap register = register(trial);
      try (Guard reader = register.nodes.enter()) {
        for (int round = 0; round < PHASES; round++) {
          churn(trial, 4 * PHASES);
          register.swap(WITNESS + round);
          long node = reader.protect(round % 2, register.link);
          churn(trial, 4 * PHASES);
          assertEquals(WITNESS + round, Memory.getPlain(node), "the reader's node");
        }
      }
      trial.audit();
    }
  }

  /** The guard's own protection began before this node was born, and must not be relied on. */
  @EveryScheme
  void holdsANodeThatIsYoungerThanTheGuard(Scheme scheme) {
    try (Trial<Register> trial = new Trial<>(subject(scheme))) {
      OffHeap register = register(trial);
      try (Guard reader = register.nodes.enter()) {
        reader.protect(0, register.link);
        churn(trial, 4 * PHASES);
        register.swap(WITNESS);
        long node = Memory.getVolatile(register.link);
        reader.hold(1, node);
        assertEquals(node, Memory.getVolatile(register.link));
        churn(trial, 4 * PHASES);
        assertEquals(WITNESS, Memory.getPlain(node), "the node that the reader holds");
      }
      trial.audit();
    }
  }

  @EveryScheme
  void nestedGuardsProtectIndependently(Scheme scheme) {
    try (Trial<Register> trial = new Trial<>(subject(scheme))) {
      nest(trial, 40);
      trial.audit();
    }
  }

  private static void nest(Trial<Register> trial, int depth) {
    OffHeap register = register(trial);
    register.swap(WITNESS + depth);
    try (Guard guard = register.nodes.enter()) {
      long node = guard.protect(0, register.link);
      if (depth > 0) {
        nest(trial, depth - 1);
      }
      churn(trial, PHASES);
      assertEquals(WITNESS + depth, Memory.getPlain(node), "the node of an outer guard");
    }
  }

  @EveryScheme
  void freesWithoutAFlush(Scheme scheme) {
    int writes = Effort.of(20_000, 2_000_000);
    for (Subject<Register> subject : bothSettings(scheme)) {
      try (Trial<Register> trial = new Trial<>(subject)) {
        OffHeap register = register(trial);
        LongStream.range(0, writes).forEach(register::swap);
        assertSmall(trial, writes, "one guard for each write");
        try (Guard guard = register.nodes.enter()) {
          for (int i = 0; i < writes; i++) {
            register.swap(guard, i);
            guard.refresh();
          }
        }
        assertSmall(trial, writes, "one guard, refreshed");
        trial.audit();
      }
    }
  }

  private static void assertSmall(Trial<Register> trial, int writes, String how) {
    long pending = trial.reclaimer().stats().pending();
    assertTrue(pending < writes / 4, pending + " of " + writes + " nodes are pending, with " + how);
  }

  @EveryScheme
  void staysWithinItsBoundUnderAStall(Scheme scheme) {
    for (Subject<Register> subject : bothSettings(scheme)) {
      try (Trial<Register> trial = new Trial<>(subject)) {
        OffHeap register = register(trial);
        register.swap(WITNESS);
        try (Guard stalled = register.nodes.enter()) {
          long node = stalled.protect(0, register.link);
          long live = trial.reclaimer().stats().inUse();
          Crowd.run(1, thread -> writeWithinBound(trial, live));
          assertEquals(WITNESS, Memory.getPlain(node), "the stalled thread's node");
        }
        trial.audit();
      }
    }
  }

  private static void writeWithinBound(Trial<Register> trial, long live) {
    for (int i = 0; i < Effort.of(20_000, 500_000); i++) {
      trial.structure().swap(i);
      if (i % 7 == 0) {
        StallPatterns.assertWithinBound(trial.reclaimer(), live, "one stall");
      }
    }
  }

  @EveryScheme
  void staysWithinItsBoundWhenAThreadPausesManyTimes(Scheme scheme) {
    for (Walk walk : Walk.values()) {
      stall(scheme, patterns -> patterns.pauseRepeatedly(1, Guard.SLOTS + 1, walk));
    }
  }

  @EveryScheme
  void staysWithinItsBoundWhenSeveralThreadsStall(Scheme scheme) {
    stall(scheme, patterns -> patterns.pauseRepeatedly(4, 3, Walk.KEEPS_EVERY_NODE));
  }

  @EveryScheme
  void staysWithinItsBoundWhenAThreadEndsWithItsGuardOpen(Scheme scheme) {
    stall(scheme, StallPatterns::endWithAnOpenGuard);
  }

  private void stall(Scheme scheme, Consumer<StallPatterns> pattern) {
    for (Subject<Register> subject : bothSettings(scheme)) {
      int size = Effort.of(1_000, 20_000);
      try (StallPatterns patterns = new StallPatterns(subject.reclaimers().get(), size, 1 << 24)) {
        pattern.accept(patterns);
      }
    }
  }

  @EveryScheme
  void spreadsTheWorkOfABacklogOverManyCalls(Scheme scheme) {
    assumeTrue(boundsWorkPerCall(), "the suite does not override boundsWorkPerCall");
    int size = StallPatterns.BACKLOG;
    for (Subject<Register> subject : bothSettings(scheme)) {
      // With the smaller capacity, the stall exhausts the pool unless the scheme prevents that.
      for (long capacity : new long[] {4L * size, 7L * size / 4}) {
        try (StallPatterns patterns =
            new StallPatterns(subject.reclaimers().get(), size, capacity)) {
          patterns.drainAfterAStall();
        }
      }
    }
  }

  @EveryScheme
  void releasesMemoryWhenTheLastGuardReturns(Scheme scheme) {
    try (Trial<Register> trial = new Trial<>(subject(scheme))) {
      OffHeap register = register(trial);
      Reclaimer reclaimer = trial.reclaimer();
      register.swap(WITNESS);
      try (Guard reader = register.nodes.enter()) {
        long node = reader.protect(0, register.link);
        churn(trial, PHASES);
        reclaimer.close();
        reclaimer.close();
        assertThrows(IllegalStateException.class, reclaimer::enter);
        assertThrows(IllegalStateException.class, reclaimer::flush);
        assertTrue(reclaimer.stats().bytesMapped() > 0, "memory went while a guard was open");
        assertEquals(WITNESS, Memory.getPlain(node), "the reader's node");
      }
      assertEquals(0, reclaimer.stats().bytesMapped(), "bytes still mapped");
      assertEquals(0, reclaimer.stats().pending(), "nodes still pending");
    }
  }

  /** Each value that is written is displaced exactly once, unless a node is reused too soon. */
  @EveryScheme
  void losesNoValueUnderStress(Scheme scheme) {
    int threads = 8;
    long writes = Effort.of(4_000, 500_000);
    try (Trial<Register> trial = new Trial<>(subject(scheme))) {
      LongAdder displaced = new LongAdder();
      Crowd.run(
          threads,
          thread -> {
            for (long value = 1; value <= writes; value++) {
              displaced.add(trial.structure().swap(value));
            }
          });
      assertEquals(threads * writes * (writes + 1) / 2, displaced.sum() + trial.structure().read());
      trial.audit();
    }
  }

  /** The first pause may fall before the reader announces itself, and the second after it reads. */
  @EveryScheme
  @Tag(CHECKED)
  void protectsAReaderThatIsPausedTwice(Scheme scheme) {
    for (int writes = 0; writes < PHASES; writes++) {
      for (int first = 1; pauseTwice(scheme, first, writes, 1); first++) {
        int second = 2;
        while (pauseTwice(scheme, first, writes, second)) {
          second++;
        }
      }
    }
  }

  /** Returns false if the reader ended before its second pause. */
  private boolean pauseTwice(Scheme scheme, int first, int writes, int second) {
    try (Trial<Register> trial = new Trial<>(subject(scheme));
        Stepper reader = new Stepper("reader", trial.structure()::read)) {
      reader.advance(first);
      churn(trial, writes);
      boolean paused = reader.advance(second);
      trial.structure().swap(WITNESS);
      trial.reclaimer().flush();
      churn(trial, second % 2 * 2 * PHASES);
      reader.finish();
      trial.audit();
      return paused;
    }
  }

  @EveryScheme
  @Tag(CHECKED)
  void othersProgressWhileAWriterIsPaused(Scheme scheme) {
    List<Call<Register>> others = List.of(swapping(2), reading(), swapping(3), swapping(4));
    Race<Register> race = new Race<>(List.of(), List.of(List.of(swapping(1)), others));
    assertTrue(Progress.pauseAtEachStep(subject(scheme), race) > 0);
  }

  @EveryScheme
  @Tag(CHECKED)
  void isSafeUnderRandomSchedules(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    for (int round = 0; round < Effort.of(100, 20_000); round++) {
      Progress.pauseAtRandom(subject(scheme), race(random, 2 + round % 3, 4), random.nextLong());
    }
  }

  @Test
  @Tag(CHECKED)
  void isSafeByModelChecking() {
    int interleavings = Effort.interleavings(60, 1_000);
    ModelChecker checker = new ModelChecker().insideScheme();
    for (Scheme scheme : schemes()) {
      List<Call<Register>> writer = List.of(swapping(1), swapping(2), swapping(3));
      checker.add(subject(scheme), new Race<>(List.of(), List.of(List.of(reading()), writer)));
      for (int round = 0; round < Effort.of(0, 2); round++) {
        checker.add(subject(scheme), race(Effort.random("race " + round), 2 + round % 2, 2));
      }
    }
    checker.check(interleavings);
  }

  private static Race<Register> race(Random random, int threads, int callsPerThread) {
    List<List<Call<Register>>> calls = new ArrayList<>();
    for (int thread = 1; thread <= threads; thread++) {
      calls.add(
          LongStream.range(10L * thread, 10L * thread + callsPerThread)
              .mapToObj(value -> random.nextInt(4) == 0 ? reading() : swapping(value))
              .toList());
    }
    return new Race<>(List.of(), calls);
  }
}
