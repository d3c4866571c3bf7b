package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.Structures;
import dev.reclaim.testkit.Crowd;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Guards that never come back, and reclaimers that are never closed. */
class AbandonedTest extends SchemeSuite {
  private static void dieHolding(Cell cell) {
    Crowd.run(1, number -> cell.pool.enter().protect(0, cell.link));
  }

  @EveryScheme
  void aDeadThreadsGuardIsRecoveredAndReportedOnce(Scheme scheme) {
    List<Consumer<Cell>> occasions =
        List.of(
            cell -> cell.reclaimer.flush(),
            cell -> cell.pool.close(),
            cell -> cell.reclaimer.close(),
            cell -> cell.reclaimer.defer(() -> {}),
            AbandonedTest::runTheAgent,
            AbandonedTest::exhaustThePool,
            AbandonedTest::onlyRead);
    for (int i = 0; i < occasions.size(); i++) {
      try (LoggedWarnings warnings = new LoggedWarnings();
          Cell cell = new Cell(Reclaimer.builder(scheme).build(), 100)) {
        cell.set(1);
        dieHolding(cell);
        assertEquals(1, cell.reclaimer.stats().openGuards());
        occasions.get(i).accept(cell);
        assertEquals(0, cell.reclaimer.stats().openGuards(), "occasion " + i);
        cell.close();
        assertEquals(0, cell.reclaimer.stats().bytesMapped());
        assertEquals(1, warnings.containing("'crowd-0' ended without closing its guard"));
      }
    }
  }

  private static void exhaustThePool(Cell cell) {
    try (Guard guard = cell.pool.enter()) {
      assertThrows(
          PoolExhaustedException.class,
          () -> {
            for (int i = 0; i < 100; i++) {
              guard.allocate(cell.pool);
            }
          });
    }
  }

  private static void runTheAgent(Cell cell) {
    assertDoesNotThrow(cell.reclaimer.newAgent()::doWork);
  }

  private static void onlyRead(Cell cell) {
    for (int i = 0; i < 40_000; i++) {
      cell.pool.enter().close();
    }
  }

  @EveryScheme
  void aWaitEndsWhenTheThreadThatItWaitsForDies(Scheme scheme) throws Exception {
    try (LoggedWarnings warnings = new LoggedWarnings();
        Reclaimer reclaimer = newReclaimer(scheme);
        Reader reader = new Reader(reclaimer::enter)) {
      var period = reclaimer.gracePeriod();
      assertTrue(!reclaimer.awaitGracePeriod(Duration.ofMillis(1)) && !period.isDone());
      reader.die();
      period.get();
      assertEquals(1, warnings.containing("ended without closing"));
    }
  }

  @EveryScheme
  void aStallInOneFamilyKeepsNoOtherFamilysMemory(Scheme scheme) {
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      NodePool common = reclaimer.pool("common", 8, 10).build();
      NodePool first = reclaimer.pool("first", 8, 10).isolated().build();
      NodePool sibling = reclaimer.pool("sibling", 8, 10).sameFamilyAs(first).build();
      NodePool second = reclaimer.pool("second", 8, 10).isolated().build();
      try (Reader stalled = new Reader(first::enter)) {
        List.of(common, sibling, second).forEach(NodePool::close);
        assertEquals(List.of("first", "sibling"), mapped(reclaimer));
      }
      assertEquals(List.of("first"), mapped(reclaimer));
    }
  }

  @EveryScheme
  void aStallInAUsersPoolKeepsNoMemoryOfOurStructures(Scheme scheme) {
    try (Reclaimer reclaimer = Reclaimer.builder(scheme).build();
        Reader stalled = new Reader(reclaimer::enter)) {
      try (LongMap map = Structures.bplusTree(reclaimer, 1000)) {
        map.put(1, 1);
      }
      assertEquals(0, reclaimer.stats().bytesMapped());
    }
  }

  @EveryScheme
  void aGuardKeepsAPoolOfAnotherFamilyOnlyIfItRequiredItInTime(Scheme scheme) {
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      NodePool own = reclaimer.pool("own", 8, 10).isolated().build();
      NodePool required = reclaimer.pool("required", 8, 10).isolated().build();
      NodePool late = reclaimer.pool("late", 8, 10).isolated().build();
      try (Guard guard = own.enter()) {
        late.close();
        assertThrows(IllegalStateException.class, () -> guard.require(late));
        guard.require(required);
        required.close();
        guard.retire(own, guard.allocate(own));
        guard.flush();
        guard.refresh();
        assertEquals(List.of("own", "required"), mapped(reclaimer));
        guard.discard(required, guard.allocate(required));
      }
      assertEquals(List.of("own"), mapped(reclaimer));
    }
  }

  /** A guard's garbage comes from every structure that borrowed it. */
  @EveryScheme
  void collectingForAnotherFamilyKeepsItsMemoryOnlyMeanwhile(Scheme scheme) {
    try (Reclaimer reclaimer = Reclaimer.builder(scheme).build()) {
      NodePool own = reclaimer.pool("own", 8, 1000).isolated().build();
      NodePool[] other = new NodePool[1];
      List<List<String>> seen = new ArrayList<>();
      Runnable closeOther =
          () -> {
            other[0].close();
            seen.add(mapped(reclaimer));
          };
      other[0] = reclaimer.pool("other", 8, 1000).isolated().onFree(n -> closeOther.run()).build();
      try (Guard guard = other[0].enter()) {
        guard.retire(other[0], guard.allocate(other[0]));
      }
      try (Guard guard = own.enter()) {
        for (int i = 0; i < 3; i++) {
          guard.flush();
          guard.refresh();
        }
        assertEquals(List.of(List.of("own", "other")), seen);
        assertEquals(List.of("own"), mapped(reclaimer));
      }
    }
  }

  private static List<String> mapped(Reclaimer reclaimer) {
    return reclaimer.stats().pools().stream().map(pool -> pool.name()).toList();
  }

  @Test
  void onlyAReclaimerThatIsDroppedUnclosedLogsAWarning() throws Exception {
    try (LoggedWarnings warnings = new LoggedWarnings()) {
      Reclaimer.create("hazard-fenced").close();
      Reclaimer.create("pass-the-buck");
      while (warnings.containing("'pass-the-buck' was dropped without being closed") == 0) {
        System.gc();
        Thread.sleep(10);
      }
      assertEquals(0, warnings.containing("'hazard-fenced'"));
    }
  }
}
