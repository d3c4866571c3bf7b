package dev.reclaim.epoch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import org.junit.jupiter.api.Test;

/** Who gets a ticket, and who frees a batch. */
class HyalineTest {
  private static final int BATCH = 128;

  private static Garbage garbage() {
    return new Garbage(Reclaimer.builder(new HyalineScheme()).build());
  }

  @Test
  void theLastReaderOutFreesTheBatch() {
    try (Garbage garbage = garbage()) {
      Guard first = garbage.reader();
      Guard second = garbage.reader();
      garbage.retire(2 * BATCH);
      first.close();
      assertEquals(0, garbage.frees);
      second.close();
      assertEquals(0, garbage.pending());
    }
  }

  @Test
  void aRefreshHandsInTicketsAndAHoldTakesThemAgain() {
    try (Garbage garbage = garbage();
        Guard reader = garbage.reader()) {
      garbage.retire(BATCH);
      reader.refresh();
      assertEquals(0, garbage.pending());

      reader.hold(0, Ref.NULL);
      garbage.retire(BATCH);
      assertEquals(BATCH, garbage.pending());
    }
  }

  /** A nested guard may have led it to the batch's nodes, which go when that guard closes. */
  @Test
  void aGuardThatWasOpenButGotNoTicketConfirmsUntilItLeaves() {
    try (Garbage garbage = garbage();
        Guard outer = garbage.reclaimer.enter()) {
      try (Guard inner = garbage.reader()) {
        garbage.retire(BATCH);
        outer.hold(0, Ref.NULL);
        assertFalse(inner.mustConfirm());
      }
      assertEquals(0, garbage.pending());
      assertTrue(outer.mustConfirm());

      outer.refresh();
      outer.hold(0, Ref.NULL);
      assertFalse(outer.mustConfirm());
    }
  }

  @Test
  void aReaderThatCameAfterTheSealingHoldsNothingOfTheBatch() {
    try (Garbage garbage = garbage()) {
      Guard early = garbage.reader();
      garbage.retire(BATCH);
      Guard late = garbage.reader();
      early.close();
      assertEquals(0, garbage.pending());
      late.close();
    }
  }

  @Test
  void aFlushSealsAPartialBatchWithoutTheReadersThatCameLater() {
    try (Garbage garbage = garbage()) {
      Guard early = garbage.reader();
      garbage.retire(3);
      garbage.reclaimer.flush();
      assertEquals(3, garbage.pending());
      early.close();
      assertEquals(0, garbage.pending());

      garbage.retire(3);
      ((HyalineReclaimer) garbage.reclaimer).advanceTime();
      try (Guard late = garbage.reader()) {
        late.flush();
        assertEquals(0, garbage.pending());
      }
    }
  }

  @Test
  void aLongStallMakesFewBatchesAndReadersDrainThemInSteps() {
    try (Garbage garbage = garbage()) {
      Guard stalled = garbage.reader();
      garbage.retire(2000 * BATCH);
      int sealed = ((HyalineReclaimer) garbage.reclaimer).batches.sealed.get();
      assertTrue(sealed < 150, sealed + " batches");
      garbage.reclaimer.flush();
      assertEquals(0, garbage.frees);

      stalled.close();
      for (int i = 0; i < 1000; i++) {
        long before = garbage.frees;
        garbage.reader().close();
        assertTrue(garbage.frees - before <= 4096, "one call freed " + (garbage.frees - before));
      }
      assertEquals(0, garbage.pending());
    }
  }
}
