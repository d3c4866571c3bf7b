package dev.reclaim.hazard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import org.junit.jupiter.api.Test;

/** When readers take over the fence from scans, and when they give it back. */
class FenceTest {
  private static Table asymmetricTable() {
    assumeTrue(Fence.cheapest().canBeAsymmetric(), "needs membarrier");
    return new Table(Reclaimer.builder(new HazardScheme()).build(), 1);
  }

  private static boolean readersFence(Table table) {
    return ((HazardReclaimer) table.reclaimer).fence.isFull();
  }

  private static void readForLong(Table table, Guard reader) {
    for (int i = 0; i < PointerGuard.FENCES_BEFORE_RELAXING; i++) {
      reader.protect(0, table.link(0));
    }
  }

  @Test
  void aRunOfShortScansHasReadersFenceForAWhile() {
    try (Table table = asymmetricTable();
        Guard reader = table.pool.enter()) {
      for (int round = 0; round < 3; round++) {
        long node = reader.protect(0, table.link(0));
        // A loaded machine may put a pause between any two scans, but not between all of them.
        for (int scan = 0; scan < 100_000 && !readersFence(table); scan++) {
          table.replace(0);
          table.reclaimer.flush();
        }
        assertTrue(readersFence(table));
        assertTrue(table.isRetiredAndIntact(node, 0));
        assertEquals(1, table.counter("asymmetric-fence"));

        readForLong(table, reader);
        assertFalse(readersFence(table));
      }
    }
  }

  @Test
  void scansAtTheThresholdLeaveReadersAlone() {
    try (Table table = asymmetricTable();
        Guard reader = table.pool.enter()) {
      reader.protect(0, table.link(0));
      while (table.frees == 0) {
        table.replace(0);
      }
      assertFalse(readersFence(table));
    }
  }

  @Test
  void aScanNeedsNothingOfIdleGuards() {
    try (Table table = asymmetricTable()) {
      try (Guard reader = table.pool.enter()) {
        reader.protect(0, table.link(0));
        table.replace(0);
      }
      for (int scan = 0; scan < 1000; scan++) {
        table.replace(0);
        table.reclaimer.flush();
      }
      assertEquals(0, table.pending());
      assertFalse(readersFence(table));
    }
  }

  @Test
  void theFencedSchemeNeverRelaxes() {
    try (Table table = new Table(Reclaimer.builder(new FencedHazardScheme()).build(), 1);
        Guard reader = table.pool.enter()) {
      readForLong(table, reader);
      assertTrue(readersFence(table));
    }
  }
}
