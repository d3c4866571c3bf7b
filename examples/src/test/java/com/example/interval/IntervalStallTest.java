package com.example.interval;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What sets the scheme apart from epochs. */
class IntervalStallTest {
  private final Reclaimer reclaimer = Reclaimer.create("interval");
  private final NodePool nodes = reclaimer.pool("cell", Long.BYTES, 1_000).build();
  private final long link = nodes.newRoot(Long.BYTES);

  @AfterEach
  void close() {
    reclaimer.close();
  }

  @Test
  void aStalledReaderHoldsBackNoYoungerNode() {
    replace(1);
    try (Guard stalled = nodes.enter()) {
      stalled.protect(0, link);
      reclaimer.flush(); // Moves the clock.
      replace(100);
      assertEquals(1, reclaimer.stats().pending());
    }
  }

  @Test
  void holdReservesTheFutureUntilTheGuardIsRefreshed() {
    replace(1);
    try (Guard stalled = nodes.enter()) {
      stalled.hold(0, Memory.getVolatile(link));
      replace(100);
      assertEquals(100, reclaimer.stats().pending());
      stalled.refresh();
      replace(100);
      assertEquals(0, reclaimer.stats().pending());
    }
  }

  private void replace(int times) {
    for (int i = 0; i < times; i++) {
      try (Guard guard = nodes.enter()) {
        long old = Memory.getVolatile(link);
        Memory.setVolatile(link, guard.allocate(nodes));
        if (old != Ref.NULL) {
          guard.retire(nodes, old);
        }
      }
    }
    reclaimer.flush();
  }
}
