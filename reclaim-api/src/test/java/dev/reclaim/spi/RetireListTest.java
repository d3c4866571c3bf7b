package dev.reclaim.spi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RetireListTest {
  private record Entry(NodePool pool, long node, long birth, long retirement) {}

  /** Another reclaimer's pool cannot be spilled, like any pool when the system refuses memory. */
  @Test
  void itIsAQueueWhetherItsEntriesAreOnTheHeapOrSpilled() {
    try (Reclaimer first = Reclaimer.builder(new PlainScheme()).build();
        Reclaimer second = Reclaimer.builder(new PlainScheme()).build()) {
      List<NodePool> pools = List.of(pool(first), pool(first), pool(second));
      Random random = new Random(1);
      RetireList list = new RetireList();
      Deque<Entry> model = new ArrayDeque<>();
      for (int step = 0; step < 600_000; step++) {
        boolean growing = step / 50_000 % 2 == 0;
        if (model.isEmpty() || random.nextInt(10) < (growing ? 8 : 1)) {
          NodePool pool = pools.get(step == 430_000 || step == 430_001 ? 2 : random.nextInt(2));
          model.add(new Entry(pool, step, random.nextLong(), random.nextLong()));
          Entry added = model.getLast();
          list.add(pool, added.node, added.birth, added.retirement);
        } else {
          Entry expected = model.remove();
          assertEquals(expected, oldest(list));
          if (random.nextInt(8) == 0 && expected.pool != pools.get(2)) {
            list.moveOldestTo(list);
            model.add(expected);
          } else {
            list.removeOldest();
          }
        }
        assertEquals(model.size(), list.size());
        assertEquals(model.isEmpty(), list.isEmpty());
      }
    }
  }

  @Test
  void aSpilledEntryOfAReleasedPoolNeverNamesItsSuccessor() {
    try (Reclaimer reclaimer = Reclaimer.builder(new PlainScheme()).build()) {
      NodePool released = pool(reclaimer);
      RetireList list = new RetireList();
      for (int i = 0; i < 10_000; i++) {
        list.add(released, i, 0, 0);
      }
      released.close();
      NodePool successor = pool(reclaimer);
      assertEquals(((ManagedPool) released).id, ((ManagedPool) successor).id);
      assertSame(released, list.oldestPool());
      try (AbstractGuard guard = (AbstractGuard) reclaimer.enter()) {
        assertTrue(guard.canUse(successor));
        for (; !list.isEmpty(); list.removeOldest()) {
          assertFalse(guard.canUse(list.oldestPool()));
        }
      }
    }
  }

  private static Entry oldest(RetireList list) {
    return new Entry(
        list.oldestPool(), list.oldestNode(), list.oldestBirth(), list.oldestRetirement());
  }

  private static NodePool pool(Reclaimer reclaimer) {
    return reclaimer.pool("nodes", 8, 1).build();
  }
}
