package dev.reclaim.hazard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.spi.AbstractGuard;
import org.junit.jupiter.api.Test;

/** How many eras a guard can hold, and who frees what they held. */
class ErasTest {
  private static final int LIVE = 5000;

  private static Table table() {
    return new Table(Reclaimer.builder(new ErasScheme()).build(), LIVE);
  }

  @Test
  void aThreadThatPausesBeforeEachLinkHoldsTheLiveNodesOnce() {
    try (Table table = table();
        Guard slow = table.pool.enter()) {
      for (int slot = 0; slot < Guard.SLOTS; slot++) {
        long node = slow.protect(slot, table.link(slot));
        table.replaceAll();
        assertTrue(table.isRetiredAndIntact(node, slot));
        assertTrue(table.pending() <= table.bound(LIVE), table.pending() + " nodes are pending");
      }
    }
  }

  @Test
  void theEraAfterTheAnnouncedOneIsPublishedAsAnEra() {
    try (Table table = table();
        Guard reader = table.pool.enter()) {
      ErasReclaimer reclaimer = (ErasReclaimer) table.reclaimer;
      while (reclaimer.clock() == ((AbstractGuard) reader).announcement()) {
        table.replace(0);
      }
      table.replace(1);
      table.replace(2);
      long node = reader.protect(0, table.link(1));
      long neighbour = reader.protect(0, table.link(2));
      table.replace(1);
      table.replace(2);
      reclaimer.flush();
      assertTrue(table.isRetiredAndIntact(neighbour, 2));
      assertTrue(table.isRetiredAndIntact(node, 1), "an address would have let go of this one");
    }
  }

  /** No flush or neglected-guard collection can reach a guard that is open. */
  @Test
  void anyGuardDrainsWhatAnotherRetiredDuringAStall() {
    try (Table table = table();
        Guard retirer = table.pool.enter()) {
      try (Guard stalled = table.pool.enter()) {
        stalled.protect(0, table.link(0));
        for (int index = 0; index < LIVE; index++) {
          table.replace(retirer, index);
          retirer.refresh();
        }
        assertEquals(LIVE, table.pending());
      }
      for (int i = 0; i < LIVE; i++) {
        table.replace(0);
        retirer.refresh();
      }
      assertTrue(table.pending() <= table.bound(0), table.pending() + " nodes are pending");
    }
  }
}
