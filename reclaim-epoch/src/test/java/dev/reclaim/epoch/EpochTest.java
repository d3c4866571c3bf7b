package dev.reclaim.epoch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import org.junit.jupiter.api.Test;

/** When the epoch advances, and what that frees. */
class EpochTest {
  private static Garbage collectingAtEachRetire() {
    return new Garbage(Reclaimer.builder(new EpochScheme()).minimal().build());
  }

  private static long epoch(Garbage garbage) {
    return ((EpochReclaimer) garbage.reclaimer).clock();
  }

  @Test
  void anOpenGuardLetsTheEpochAdvanceOnceForEachRefresh() {
    try (Garbage garbage = collectingAtEachRetire();
        Guard reader = garbage.reader()) {
      for (int round = 0; round < 3; round++) {
        long announced = epoch(garbage);
        garbage.retire(10);
        garbage.reclaimer.flush();
        assertEquals(announced + 1, epoch(garbage));
        reader.refresh();
      }
    }
  }

  @Test
  void aNodeIsFreedTwoEpochsAfterItsRetirement() {
    try (Garbage garbage = collectingAtEachRetire()) {
      long retiredIn = epoch(garbage);
      garbage.retire(1);
      assertEquals(retiredIn + 1, epoch(garbage));
      assertEquals(0, garbage.frees);
      garbage.retire(1);
      assertEquals(retiredIn + 2, epoch(garbage));
      assertEquals(1, garbage.frees);
    }
  }

  @Test
  void aStalledGuardHoldsEverythingAndItsBacklogDrainsInSteps() {
    try (Garbage garbage = collectingAtEachRetire()) {
      Guard stalled = garbage.reader();
      garbage.retire(500);
      garbage.reclaimer.flush();
      assertEquals(0, garbage.frees);
      assertTrue(garbage.reclaimer.unreclaimedBound(0).isEmpty());
      stalled.close();
      for (int i = 0; i < 500; i++) {
        long before = garbage.frees;
        garbage.retire(1);
        assertTrue(garbage.frees - before <= 16, "one operation freed " + (garbage.frees - before));
      }
      assertTrue(garbage.pending() <= 2, garbage.pending() + " nodes are pending");
    }
  }
}
