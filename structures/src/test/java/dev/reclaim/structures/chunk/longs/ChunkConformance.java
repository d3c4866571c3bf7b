package dev.reclaim.structures.chunk.longs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.MapCalls;
import dev.reclaim.testkit.OrderedMapConformance;
import dev.reclaim.testkit.Progress;
import dev.reclaim.testkit.Race;
import dev.reclaim.testkit.internal.ThreadState;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;

/** The test kit's suites, on the smallest chunks. */
abstract class ChunkConformance extends OrderedMapConformance {
  private final Kind kind;
  private final Set<Reshaping> seen = EnumSet.noneOf(Reshaping.class);
  private String test = "";

  ChunkConformance(Kind kind) {
    this.kind = kind;
  }

  @Override
  protected OrderedLongMap create(Reclaimer reclaimer, long capacity) {
    return kind.create(reclaimer, capacity, ChunkLimits.SMALLEST);
  }

  @Override
  protected boolean survivesErrors() {
    return true;
  }

  @Override
  protected void checkAtRest(LongMap map) {
    // Only an update that runs out of the reserve too, or of heap, may leave chunks frozen.
    if (test.startsWith("losesNothingWhen")) {
      Invariants.checkAllowingFrozen((ChunkedMap) map);
    } else {
      Invariants.check((ChunkedMap) map);
    }
    seen.addAll(Kind.changesMade((ChunkedMap) map));
  }

  /**
   * Each kind of rebalance stalls at each of its steps. Meanwhile a rival removes or puts the keys
   * around it, and so finishes it, overtakes it, or takes chunks that it has frozen.
   */
  @Test
  @Tag(CHECKED)
  void everyKindOfChangeSurvivesAStallAtEveryStep() {
    boolean deep = Boolean.getBoolean("reclaim.stress");
    Random random = new Random(1);
    // Checked mode enforces the same rules under every scheme, so one suffices for a quick run.
    for (Scheme scheme : deep ? schemes() : List.of(schemeThatFreesSoonest())) {
      for (Reshaping change : kind.changes) {
        for (int round = 0; round < (deep ? 20 : 2); round++) {
          Progress.pauseAtEachStep(subject(scheme), raceAround(change, random, round % 2 == 0));
        }
      }
    }
    kind.assertEveryChangeIn(seen);
    assertTrue(seen.contains(Reshaping.THAW), "no lost attempt left anything to thaw");
  }

  /** The kit throws errors into random calls. This makes sure of every kind of rebalance. */
  @Test
  @Tag(CHECKED)
  void everyKindOfChangeSurvivesAnErrorAfterEveryWrite() {
    Random random = new Random(1);
    for (Reshaping change : kind.changes) {
      Race<LongMap> race = raceAround(change, random, /* rivalRemoves= */ true);
      Call<LongMap> call = race.threads().get(0).get(0);
      int writes = 0;
      while (interruptAndGoOn(race.setup(), call, writes)) {
        writes++;
      }
      assertTrue(writes > 0, () -> change + " was never interrupted");
    }
  }

  /** Returns false if the call ended before it had made more than this many writes. */
  private boolean interruptAndGoOn(List<Call<LongMap>> setup, Call<LongMap> call, int writes) {
    try (Reclaimer reclaimer = Reclaimer.create("hazard")) {
      // Left for the reclaimer to close, which allows the leaks that a stack overflow may cause.
      ChunkedMap map = kind.create(reclaimer, keyRange(), ChunkLimits.SMALLEST);
      setup.forEach(each -> each.on(map));
      Map<Long, Long> before = entriesOf(map);
      boolean interrupted = overflowsAfter(writes, () -> call.on(map));
      assertEquals(0, reclaimer.stats().openGuards());
      reclaimer.flush();
      Invariants.checkAllowingFrozenAndMiscounted(map);
      Map<Long, Long> meanwhile = entriesOf(map);
      call.on(map);
      Map<Long, Long> after = entriesOf(map);
      assertNotEquals(before, after);
      assertTrue(meanwhile.equals(before) || meanwhile.equals(after), meanwhile::toString);
      after.forEach((key, value) -> assertTrue(map.remove(key, value)));
      assertEquals(0, Invariants.checkAllowingFrozenAndMiscounted(map).entries());
      return interrupted;
    }
  }

  /** Lets this many writes to shared memory or retirements pass, and throws after the next. */
  private static boolean overflowsAfter(int writes, Runnable work) {
    AtomicInteger left = new AtomicInteger(writes);
    ThreadState.current().aroundStep =
        step -> {
          if (step.matches("after (a write|retire)") && left.getAndDecrement() == 0) {
            throw new StackOverflowError("thrown by the test " + step);
          }
        };
    try {
      work.run();
      return false;
    } catch (StackOverflowError expected) {
      return true;
    } finally {
      ThreadState.current().aroundStep = null;
    }
  }

  private static Map<Long, Long> entriesOf(LongMap map) {
    Map<Long, Long> entries = new TreeMap<>();
    map.forEach(entries::put);
    return entries;
  }

  private Scheme schemeThatFreesSoonest() {
    List<Scheme> schemes = schemes();
    return schemes.stream().filter(s -> s.name().equals("hazard")).findAny().orElse(schemes.get(0));
  }

  /** Makes random updates until one causes the change, and sets a rival against that one. */
  private Race<LongMap> raceAround(Reshaping change, Random random, boolean rivalRemoves) {
    while (true) {
      try (Reclaimer reclaimer = Reclaimer.create("epoch");
          ChunkedMap map = kind.create(reclaimer, keyRange(), ChunkLimits.SMALLEST)) {
        List<Call<LongMap>> setup = new ArrayList<>();
        while (setup.size() < 2 * keyRange()) {
          long key = random.nextInt(keyRange());
          Call<LongMap> call = update(key, setup.size() > keyRange() && random.nextInt(4) > 0);
          call.on(map);
          if (CountingRebalance.count(map, change) > 0) {
            List<Call<LongMap>> rival =
                (rivalRemoves ? random.longs(6, key - 4, key + 5) : LongStream.of(key, key - 2))
                    .mapToObj(near -> update(near, rivalRemoves))
                    .toList();
            return new Race<>(setup, List.of(List.of(call), rival));
          }
          setup.add(call);
        }
      }
    }
  }

  private static Call<LongMap> update(long key, boolean remove) {
    return remove ? MapCalls.remove(key) : MapCalls.put(key);
  }

  @Test
  void entriesClaimedByStalledThreadsAreNotLostForGood() {
    try (Mirror mirror = new Mirror(kind, "hazard", 1, ChunkLimits.SMALLEST);
        Guard stalled = mirror.map.enter()) {
      long leaf = mirror.map.findLeaf(stalled, 0);
      for (int entry = 0; entry < ChunkLimits.SMALLEST; entry++) {
        assertEquals(
            entry, LongLeaf.claim(leaf, Chunk.state(leaf), ChunkLimits.SMALLEST, entry, entry));
      }
      LongStream.range(0, ChunkLimits.SMALLEST).forEach(key -> mirror.put(key, -key));
      assertEquals(1, CountingRebalance.count(mirror.map, Reshaping.LEAF_COPY));
      assertEquals(1, Invariants.check(mirror.map).chunks());
      mirror.assertSameContents();
    }
  }

  @BeforeEach
  void noteTest(TestInfo info) {
    test = info.getTestMethod().orElseThrow().getName();
    seen.clear();
  }

  @AfterEach
  void stressMadeEveryChange() {
    if (test.equals("accountsForEverythingUnderStress")) {
      kind.assertEveryChangeIn(seen);
    }
  }
}
