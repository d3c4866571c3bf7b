package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.Crowd;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Mistakes are refused by name, before anything changes. */
class BadInputTest extends SchemeSuite {
  private static void assertRefused(String cause, Executable mistake) {
    String message = assertThrows(IllegalArgumentException.class, mistake).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void namesIgnoreCaseAndAnUnknownOneListsTheOthers() {
    try (Reclaimer reclaimer = Reclaimer.builder(" Epoch ").set("Cache-Size", 2).build()) {
      assertEquals("epoch", reclaimer.name());
    }
    assertRefused("epoch, epoch-hazard, eras, hazard", () -> Reclaimer.create("qsbr"));
    assertRefused("cache-size, retire-threshold", () -> Reclaimer.builder("epoch").set("x", 1));
    assertRefused("cache-size of epoch", () -> Reclaimer.builder("epoch").set("cache-size", 0));
  }

  @EveryScheme
  void impossibleSizes(Scheme scheme) {
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      for (int size : new int[] {0, -8, Integer.MAX_VALUE, Integer.MIN_VALUE}) {
        assertRefused("node size of pool 'p'", () -> reclaimer.pool("p", size, 1));
      }
      for (long capacity : new long[] {0, -1, 1L << 32, Long.MAX_VALUE}) {
        assertRefused("capacity of pool 'p'", () -> reclaimer.pool("p", 8, capacity));
      }
      NodePool.Builder builder = reclaimer.pool("p", 1 << 28, NodePool.MAX_CAPACITY);
      assertRefused("size in bytes", builder::build);
      assertRefused("reserve", () -> builder.reserve(1));
      assertRefused("reserve", () -> builder.reserve(-1));
      assertRefused("alignment", () -> builder.alignment(4));
      assertRefused("power of two", () -> builder.alignment(24));
      assertRefused("root", () -> reclaimer.pool("p", 8, 1).build().newRoot(0));
    }
  }

  @EveryScheme
  void aPoolOfAnotherReclaimer(Scheme scheme) {
    try (Cell ours = new Cell(newReclaimer(scheme), 10);
        Cell theirs = new Cell(newReclaimer(scheme), 10);
        Guard guard = ours.pool.enter();
        Guard theirGuard = theirs.pool.enter()) {
      long node = theirGuard.allocate(theirs.pool);
      String before = ours.reclaimer.stats() + " " + theirs.reclaimer.stats();
      assertRefused("different reclaimers", () -> guard.require(theirs.pool));
      assertRefused("different reclaimers", () -> guard.allocate(theirs.pool));
      assertRefused("different reclaimers", () -> guard.allocateFromReserve(theirs.pool));
      assertRefused("different reclaimers", () -> guard.retire(theirs.pool, node));
      assertRefused("different reclaimers", () -> guard.discard(theirs.pool, node));
      assertRefused("different reclaimers", () -> ours.pool.close(() -> {}, theirs.pool));
      assertEquals(before, ours.reclaimer.stats() + " " + theirs.reclaimer.stats());
      ours.pool.enter().close();
    }
  }

  @EveryScheme
  void aReferenceThatIsNotAnAddress(Scheme scheme) {
    try (Cell cell = new Cell(newReclaimer(scheme), 10);
        Guard guard = cell.pool.enter()) {
      long node = guard.allocate(cell.pool);
      assertRefused("has marks", () -> guard.retire(cell.pool, node | 1));
      assertRefused("is null", () -> guard.discard(cell.pool, Ref.NULL));
      assertThrows(IllegalStateException.class, () -> cell.pool.free(node));
      assertEquals(1, cell.reclaimer.stats().inUse());
    }
  }

  @EveryScheme
  void aGuardThatIsClosedOrAnotherThreads(Scheme scheme) {
    try (Cell cell = new Cell(newReclaimer(scheme), 10)) {
      Guard guard = cell.pool.enter();
      Crowd.run(1, number -> assertThrows(IllegalStateException.class, guard::close));
      guard.close();
      assertThrows(IllegalStateException.class, guard::close);
      assertThrows(IllegalStateException.class, guard::refresh);
      assertThrows(IllegalStateException.class, guard::flush);
      assertThrows(IllegalStateException.class, () -> guard.allocate(cell.pool));
    }
  }
}
