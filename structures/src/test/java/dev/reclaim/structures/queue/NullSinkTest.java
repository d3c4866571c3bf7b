package dev.reclaim.structures.queue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.LongQueue;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** A sink is called after the pop has taken effect, which is too late to find that it is null. */
@SuppressWarnings("NullAway")
class NullSinkTest {
  @Test
  void stackAndQueueKeepTheValue() {
    try (Reclaimer reclaimer = Reclaimer.create("epoch")) {
      for (LongQueue queue :
          List.of(new TreiberStack(reclaimer, 1), new MichaelScottQueue(reclaimer, 1))) {
        queue.push(7);
        assertRefused(() -> queue.pop(null));
        assertRefused(() -> queue.peek(null));
        assertTrue(queue.pop(value -> assertEquals(7, value)));
      }
    }
  }

  @Test
  void priorityQueueKeepsThePair() {
    try (Reclaimer reclaimer = Reclaimer.create("epoch")) {
      LongPriorityQueue queue = new ChunkPriorityQueue(reclaimer, 1);
      queue.push(1, 7);
      assertRefused(() -> queue.pop(null));
      assertRefused(() -> queue.peek(null));
      assertTrue(queue.pop((priority, value) -> assertEquals(7, value)));
    }
  }

  private static void assertRefused(Executable call) {
    assertEquals("sink", assertThrows(NullPointerException.class, call).getMessage());
  }
}
