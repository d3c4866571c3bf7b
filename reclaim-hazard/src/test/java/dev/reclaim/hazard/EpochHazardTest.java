package dev.reclaim.hazard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import org.junit.jupiter.api.Test;

/** When the scheme goes by epochs, and when by slots. */
class EpochHazardTest {
  private static final int THRESHOLD = 128;
  private static final int WRITES = 20_000;

  private static Table table() {
    return new Table(Reclaimer.builder(new EpochHazardScheme()).build(), 1);
  }

  @Test
  void readsNoSlotAndKeepsLittleWhileReadersKeepUp() {
    try (Table table = table();
        Guard reader = table.pool.enter()) {
      for (int i = 0; i < WRITES; i++) {
        long node = reader.protect(0, table.link(0));
        table.replace(0);
        assertTrue(table.isRetiredAndIntact(node, 0));
        assertTrue(table.pending() <= 2 * THRESHOLD, table.pending() + " nodes are pending");
        reader.refresh();
      }
      assertEquals(0, table.counter("slot-scans"));
    }
  }

  @Test
  void scansTheSlotsOnlyWhileAReaderLags() {
    try (Table table = table()) {
      try (Guard stalled = table.pool.enter()) {
        long node = stalled.protect(0, table.link(0));
        for (int i = 0; i < WRITES; i++) {
          table.replace(0);
          assertTrue(table.pending() <= 8 * THRESHOLD + 1, table.pending() + " nodes are pending");
        }
        assertTrue(table.isRetiredAndIntact(node, 0));
      }
      long scans = table.counter("slot-scans");
      assertTrue(scans > 0 && scans <= WRITES / (4 * THRESHOLD), scans + " scans");
      for (int i = 0; i < WRITES; i++) {
        table.replace(0);
      }
      assertEquals(scans, table.counter("slot-scans"));
    }
  }

  @Test
  void aFlushFreesAllButTheSlotsOfALaggingReader() {
    try (Table table = table();
        Guard stalled = table.pool.enter()) {
      stalled.protect(0, table.link(0));
      for (int i = 0; i < 10; i++) {
        table.replace(0);
      }
      table.reclaimer.flush();
      assertEquals(1, table.pending());
    }
  }
}
