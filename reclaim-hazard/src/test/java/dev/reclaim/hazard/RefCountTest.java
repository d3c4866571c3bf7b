package dev.reclaim.hazard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import org.junit.jupiter.api.Test;

/** What raises and lowers a count, and what a shared count may hold back. */
class RefCountTest {
  private static Table table(int size) {
    return new Table(Reclaimer.builder(new RefCountScheme()).minimal().build(), size);
  }

  /** Retires a node, which makes a collection that goes by the counts alone. */
  private static void collect(Table table) {
    try (Guard guard = table.pool.enter()) {
      guard.retire(table.pool, guard.allocate(table.pool));
    }
  }

  @Test
  void aNodeIsFreedOnceItsLastReaderHasLetGo() {
    try (Table table = table(1);
        Guard first = table.pool.enter();
        Guard second = table.pool.enter()) {
      long node = first.protect(0, table.link(0));
      first.hold(0, node);
      second.protect(3, table.link(0));
      second.protect(9, table.link(0));
      table.replace(0);

      first.refresh();
      second.hold(3, Ref.NULL);
      collect(table);
      assertTrue(table.isRetiredAndIntact(node, 0));

      second.hold(9, Ref.NULL);
      collect(table);
      assertEquals(0, table.pending());
    }
  }

  @Test
  void aWordThatNamesNoNodeIsCountedWithoutBeingTouched() {
    try (Table table = table(1);
        Guard reader = table.pool.enter()) {
      long word = table.pool.newRoot(8);
      for (long value : new long[] {1, 8, -1, Long.MIN_VALUE, Long.MAX_VALUE}) {
        Memory.setVolatile(word, value);
        assertEquals(value, reader.protect(0, word));
      }
    }
  }

  @Test
  void nodesThatShareACountWithAStalledReaderDoNotPileUp() {
    try (Table table = table(50_000);
        Guard stalled = table.pool.enter()) {
      long[] held = new long[Guard.SLOTS];
      for (int slot = 0; slot < Guard.SLOTS; slot++) {
        held[slot] = stalled.protect(slot, table.link(slot));
      }
      long most = 0;
      for (int index = 0; index < table.size; index++) {
        table.replace(index);
        most = Math.max(most, index + 1 - table.frees);
      }
      assertTrue(most > Guard.SLOTS, "some nodes shared a count");
      assertTrue(most <= table.bound(0), most + " nodes were pending");
      table.reclaimer.flush();
      assertEquals(Guard.SLOTS, table.pending());
      for (int slot = 0; slot < Guard.SLOTS; slot++) {
        assertTrue(table.isRetiredAndIntact(held[slot], slot));
      }
    }
  }
}
