package dev.reclaim.anchor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.Reclaimer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What a guard without an anchor holds back once it is suspected, and what it does not. */
class QuarantineTest {
  @Test
  void keepsWhatWasBornBeforeTheSuspicionAndFreesTheRest() {
    try (Cell cell = new Cell()) {
      cell.set(42);
      try (Guard stalled = cell.pool.enter()) {
        long node = stalled.protect(0, cell.link);
        cell.churn();
        long held = cell.pending();
        assertTrue(held <= 3, held + " nodes are held");
        cell.churn();
        assertEquals(held, cell.pending());
        assertEquals(42, Cell.valueOf(node));
        assertEquals(1, cell.counter("suspicions"));
        assertEquals(1, cell.counter("recoveries"));
        assertEquals(0, cell.counter("copied-nodes"));
      }
      cell.reclaimer.flush();
      assertEquals(0, cell.pending());
    }
  }

  @Test
  void keepsANodeBornInTheVeryTickOfTheSuspicion() {
    try (Cell cell = new Cell();
        Guard stalled = cell.pool.enter()) {
      stalled.protect(0, cell.link);
      cell.set(42);
      long node = stalled.protect(0, cell.link);
      assertTrue(((AnchorGuard) stalled).trySuspect());
      cell.reclaimer.survey(new Survey());
      cell.churn();
      assertEquals(42, Cell.valueOf(node));
    }
  }

  @Test
  void keepsANodeRetiredInTheVeryTickOfTheTimestamp() {
    try (Cell cell = new Cell()) {
      cell.set(42);
      try (Guard stalled = cell.pool.enter()) {
        long node = stalled.protect(0, cell.link);
        Memory.setVolatile(cell.link, 0);
        cell.retire(node);
        cell.churn();
        assertEquals(42, Cell.valueOf(node));
      }
    }
  }

  @Test
  void aGuardThatWakesGoesOnWithHazardPointers() {
    try (Cell cell = new Cell();
        Guard stalled = cell.pool.enter()) {
      cell.set(41);
      long before = stalled.protect(0, cell.link);
      assertFalse(stalled.mustConfirm());
      cell.churn();
      cell.set(42);

      long after = stalled.protect(1, cell.link);
      assertTrue(stalled.mustConfirm());
      cell.churn();
      assertEquals(41, Cell.valueOf(before));
      assertEquals(42, Cell.valueOf(after));
      assertEquals(1, cell.counter("suspicions"));

      stalled.refresh();
      stalled.protect(0, cell.link);
      assertFalse(stalled.mustConfirm());
      cell.reclaimer.flush();
      assertEquals(0, cell.pending());
    }
  }

  @Test
  void holdCoversANodeThatTakesTheAddressAfterTheSuspicion() {
    try (Cell cell = new Cell()) {
      long address = cell.allocate(0);
      cell.retire(address);
      cell.reclaimer.flush();
      try (Guard stalled = cell.pool.enter()) {
        stalled.hold(0, address);
        cell.pool.enter().close(); // A flush scans with an idle guard.
        cell.reclaimer.flush();
        assertEquals(1, cell.counter("suspicions"));
        cell.set(42);
        assertEquals(address, Memory.getVolatile(cell.link));
        cell.churn();
        assertEquals(42, Cell.valueOf(address));
      }
    }
  }

  @Test
  void aNodeThatTwoStallsHoldOutlivesEither() {
    for (int leaving = 0; leaving < 2; leaving++) {
      try (Cell cell = new Cell()) {
        cell.set(42);
        Guard[] stalled = {cell.pool.enter(), cell.pool.enter()};
        long node = stalled[0].protect(0, cell.link);
        assertEquals(node, stalled[1].protect(0, cell.link));
        cell.churn();
        stalled[leaving].close();
        cell.churn();
        assertEquals(42, Cell.valueOf(node));
        stalled[1 - leaving].close();
        cell.reclaimer.flush();
        assertEquals(0, cell.pending());
      }
    }
  }

  @Test
  void aSuspicionThatLandsOnAnIdleGuardHoldsNothingBackAndHarmsNobody() {
    try (Cell cell = new Cell()) {
      AnchorGuard guard = (AnchorGuard) cell.pool.enter();
      guard.protect(0, cell.link);
      guard.close();
      assertTrue(guard.trySuspect());
      guard.suspicion().settle(guard, cell.reclaimer);
      try (Guard next = cell.pool.enter()) {
        assertEquals(guard, next);
        cell.set(42);
        long node = next.protect(0, cell.link);
        cell.churn();
        assertEquals(42, Cell.valueOf(node));
        assertEquals(1, cell.pending());
      }
    }
  }

  @Test
  void noOperationPaysForAllThatALongStallHeld() {
    try (Cell cell = new Cell(Reclaimer.builder(new AnchorScheme()).build())) {
      long[] live = LongStream.range(0, 50_000).map(cell::allocate).toArray();
      try (Guard stalled = cell.pool.enter()) {
        stalled.protect(0, cell.link);
        LongStream.of(live).forEach(cell::retire);
        assertEquals(live.length, cell.pending());
      }
      for (int i = 0; i < live.length; i++) {
        long before = cell.frees;
        cell.set(i);
        assertTrue(cell.frees - before <= 1024, "one operation freed " + (cell.frees - before));
      }
      assertTrue(cell.pending() <= cell.reclaimer.unreclaimedBound(0).orElseThrow());
    }
  }
}
