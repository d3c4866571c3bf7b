package dev.reclaim.anchor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Recovery;
import dev.reclaim.Ref;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The scheme's side of the hook, with the test in the part of the list. */
class AnchorTest {
  @Test
  void offersARecoveryUntilItIsComplete() {
    try (Cell cell = new Cell();
        Guard stalled = cell.pool.enter()) {
      stalled.dropAnchor(cell.pool, 5);
      stalled.dropAnchor(cell.pool, 7);
      assertNull(pendingRecovery(cell));
      cell.churn();

      Recovery recovery = pendingRecovery(cell);
      assertEquals(7, recovery.anchor());
      assertEquals(9, recovery.agreeOnEnd(9));
      assertEquals(9, recovery.agreeOnEnd(11));
      assertSame(recovery, pendingRecovery(cell));
      assertNull(stalled.pendingRecovery(cell.reclaimer.pool("other", 8, 1).build()));
      assertEquals(0, cell.counter("recoveries"));

      recovery.complete();
      recovery.complete();
      assertFalse(recovery.isPending());
      assertNull(pendingRecovery(cell));
      assertEquals(1, cell.counter("suspicions"));
      assertEquals(1, cell.counter("recoveries"));
    }
  }

  @Test
  void offersTheOldestRecoveryFirstAndDropsOneWhoseGuardIsBack() {
    try (Cell cell = new Cell();
        Guard later = cell.pool.enter();
        Guard earlier = cell.pool.enter()) {
      earlier.dropAnchor(cell.pool, 1);
      cell.churn();
      later.dropAnchor(cell.pool, 2);
      cell.churn();
      Recovery first = pendingRecovery(cell);
      assertEquals(1, first.anchor());
      earlier.refresh();
      assertFalse(first.isPending());
      assertEquals(2, pendingRecovery(cell).anchor());
    }
  }

  @Test
  void suspectsAGuardOnlyOnceItLagsByMoreThanTheThreshold() {
    Reclaimer reclaimer =
        Reclaimer.builder(new AnchorScheme()).minimal().set("recovery-threshold", 5).build();
    try (Cell cell = new Cell(reclaimer);
        Guard stalled = cell.pool.enter()) {
      stalled.dropAnchor(cell.pool, 0);
      for (int scan = 0; scan < 6; scan++) {
        assertEquals(0, cell.counter("suspicions"));
        cell.allocate(0);
      }
      assertEquals(1, cell.counter("suspicions"));
    }
  }

  @Test
  void aLongWalkIsNoStall() {
    Reclaimer reclaimer =
        Reclaimer.builder(new AnchorScheme()).minimal().set("recovery-threshold", 4).build();
    try (Cell cell = new Cell(reclaimer);
        Guard walker = cell.pool.enter()) {
      for (int key = 0; key < 1000; key++) {
        walker.dropAnchor(cell.pool, key);
        cell.set(key);
      }
      assertEquals(0, cell.counter("suspicions"));
      assertTrue(cell.pending() <= 4, cell.pending() + " nodes are pending");
    }
  }

  @Test
  void anAnchorKeepsANodeThatWasRetiredSinceTheAnchorBefore() {
    Reclaimer reclaimer =
        Reclaimer.builder(new AnchorScheme()).minimal().set("recovery-threshold", 4).build();
    try (Cell cell = new Cell(reclaimer);
        Guard walker = cell.pool.enter()) {
      cell.set(42);
      walker.dropAnchor(cell.pool, 0);
      long node = walker.protect(0, cell.link);
      cell.set(43);
      walker.dropAnchor(cell.pool, 1);
      cell.churn();
      assertEquals(42, Cell.valueOf(node));
    }
  }

  @Test
  void keepsANodeThatIsUnlinkedBeforeTheRecoveryAndRetiredAfterIt() {
    for (int churns : new int[] {0, 1, 20}) {
      try (Cell cell = new Cell();
          Guard stalled = cell.pool.enter()) {
        cell.set(42);
        stalled.dropAnchor(cell.pool, 0);
        long node = stalled.protect(0, cell.link);
        try (Guard remover = cell.pool.enter()) {
          remover.dropAnchor(cell.pool, 0);
          Memory.setVolatile(cell.link, Ref.NULL);
          cell.churn();
          pendingRecovery(cell).complete();
          for (int i = 0; i < churns; i++) {
            cell.churn();
          }
          remover.retire(cell.pool, node);
        }
        cell.churn();
        assertEquals(42, Cell.valueOf(node));
      }
    }
  }

  @Test
  void slowRemovalsAfterTheRecoveryDoNotAddUp() {
    try (Cell cell = new Cell()) {
      long[] old = new long[200];
      for (int i = 0; i < old.length; i++) {
        old[i] = cell.allocate(i);
      }
      try (Guard stalled = cell.pool.enter()) {
        stalled.dropAnchor(cell.pool, 0);
        cell.churn();
        pendingRecovery(cell).complete();
        for (long node : old) {
          try (Guard remover = cell.pool.enter()) {
            remover.dropAnchor(cell.pool, 1);
            for (int i = 0; i < 4; i++) {
              cell.churn();
            }
            remover.retire(cell.pool, node);
          }
        }
        cell.reclaimer.flush();
        assertTrue(cell.pending() <= 10, cell.pending() + " nodes are pending");
      }
    }
  }

  @Test
  void anAnchoredGuardHoldsNothingOfOtherPools() {
    try (Cell cell = new Cell()) {
      NodePool list = cell.reclaimer.pool("list", 8, 1).build();
      cell.set(1);
      try (Guard stalled = list.enter()) {
        stalled.dropAnchor(list, 0);
        cell.churn();
        assertEquals(0, cell.pending());
      }
    }
  }

  @Test
  void aGuardThatWasAnchoredLastTimeIsQuarantinedInFull() {
    try (Cell cell = new Cell()) {
      NodePool list = cell.reclaimer.pool("list", 8, 1).build();
      cell.set(42);
      try (Guard stalled = list.enter()) {
        stalled.dropAnchor(list, 0);
        stalled.refresh();
        long node = stalled.protect(0, cell.link);
        cell.churn();
        assertEquals(42, Cell.valueOf(node));
      }
    }
  }

  @Test
  void aGuardThatHasTouchedNothingHoldsNothingAndKeepsUpWithTheClock() {
    try (Cell cell = new Cell();
        Guard resting = cell.pool.enter()) {
      cell.churn();
      assertEquals(0, cell.pending());
      assertEquals(0, cell.counter("suspicions"));
      assertEquals(cell.reclaimer.clock() - 1, ((AnchorGuard) resting).announcement());
    }
  }

  @Test
  void theFirstAnchorReplacesATimestampThatWasOldOnArrival() {
    try (Cell cell = new Cell()) {
      long node = cell.allocate(0);
      cell.churn();
      try (Guard guard = cell.pool.enter()) {
        guard.protect(0, cell.link);
        guard.refresh();
        AnchorGuard late = (AnchorGuard) guard;
        assertTrue(late.compareAndAnnounce(late.announcement(), 1));
        guard.dropAnchor(cell.pool, 0);
        cell.churn();
        assertTrue(pendingRecovery(cell).isOld(node));
      }
    }
  }

  @Test
  void refusesAnAnchorInASecondPool() {
    try (Cell cell = new Cell();
        Guard guard = cell.pool.enter()) {
      NodePool other = cell.reclaimer.pool("other", 8, 1).build();
      guard.dropAnchor(cell.pool, 3);
      String message =
          assertThrows(IllegalStateException.class, () -> guard.dropAnchor(other, 4)).getMessage();
      assertTrue(message.contains("'cell'") && message.contains("'other'"), message);
      cell.churn();
      assertEquals(3, pendingRecovery(cell).anchor());

      guard.refresh();
      guard.dropAnchor(other, 4);
      cell.churn();
      assertNotNull(guard.pendingRecovery(other));
    }
  }

  @Test
  void aStampRoundsTheEarliestTimeDownByLessThanTheSpan() {
    Random random = new Random(1);
    for (int i = 0; i < 10_000; i++) {
      long latest = random.nextLong() >>> (8 + random.nextInt(56));
      long span = latest >>> random.nextInt(57);
      long stamp = Retirement.between(latest - span, latest);
      assertEquals(latest, Retirement.latest(stamp));
      long rounded = latest - Retirement.earliest(stamp);
      assertTrue(rounded >= span && rounded <= Math.max(0, 2 * span - 1), span + " -> " + rounded);
    }
  }

  private static Recovery pendingRecovery(Cell cell) {
    try (Guard guard = cell.pool.enter()) {
      return guard.pendingRecovery(cell.pool);
    }
  }
}
