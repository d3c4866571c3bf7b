package dev.reclaim.structures.queue.priority;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.queue.ChunkPriorityQueue;
import dev.reclaim.testkit.Crowd;
import dev.reclaim.testkit.Effort;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.stream.LongStream;
import org.agrona.collections.LongLongConsumer;
import org.junit.jupiter.api.Test;

/** The priority queue at its real sizes, where a buffer holds many entries. */
class PriorityQueueScaleTest extends SchemeSuite {
  private static final int THREADS = 4;

  @EveryScheme
  void agreesWithAHeap(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    PriorityQueue<Long> heap = new PriorityQueue<>();
    LongLongConsumer isLeast =
        (priority, value) -> {
          assertEquals(heap.element(), priority);
          assertEquals(~priority, value);
        };
    try (Reclaimer reclaimer = newReclaimer(scheme);
        LongPriorityQueue queue = new ChunkPriorityQueue(reclaimer, 100_000)) {
      for (int spread : new int[] {1, 4, 1_000, Integer.MAX_VALUE}) {
        for (int pushesInTen : new int[] {9, 5, 1}) {
          for (int i = 0; i < 4_000; i++) {
            if (random.nextInt(10) < pushesInTen) {
              long priority = random.nextInt(spread);
              queue.push(priority, ~priority);
              heap.add(priority);
            } else {
              assertEquals(!heap.isEmpty(), queue.peek(isLeast));
              assertEquals(!heap.isEmpty(), queue.pop(isLeast));
              heap.poll();
            }
          }
        }
      }
    }
  }

  /** Most chunks have a crowd in their buffers, so popping them takes new ones. */
  @Test
  void canBeEmptiedBehindAStalledGuard() {
    int capacity = 100_000;
    try (Reclaimer reclaimer = Reclaimer.create("epoch");
        LongPriorityQueue queue = new ChunkPriorityQueue(reclaimer, capacity)) {
      Random random = Effort.random("stalled");
      random.longs(capacity).forEach(priority -> queue.push(priority, 0));
      Guard stalled = reclaimer.enter();
      long[] size = {capacity};
      assertThrows(
          PoolExhaustedException.class,
          () -> {
            for (; size[0] < 10 * capacity; size[0]++) {
              queue.push(random.nextLong(), 0);
            }
          });
      for (long left = size[0]; left > 0; left--) {
        assertTrue(queue.pop((priority, value) -> {}));
      }
      assertFalse(queue.peek((priority, value) -> {}));
      stalled.close();
    }
  }

  @EveryScheme
  void sortsAcrossThreadsAndGivesItsChunksBack(Scheme scheme) {
    int share = Effort.of(10_000, 500_000);
    long[] priorities = Effort.random(scheme.name()).longs(THREADS * share, 0, share).toArray();
    long[] popped = new long[priorities.length];
    try (Reclaimer reclaimer = Reclaimer.builder(scheme).build();
        LongPriorityQueue queue = new ChunkPriorityQueue(reclaimer, 1 << 24)) {
      Crowd.run(
          THREADS,
          number -> {
            for (int value = number; value < priorities.length; value += THREADS) {
              queue.push(priorities[value], value);
            }
          });
      Crowd.run(
          THREADS,
          number -> {
            for (int i = number * share; i < (number + 1) * share; i++) {
              int index = i;
              assertTrue(queue.pop((priority, value) -> popped[index] = value));
              assertTrue(
                  i == number * share
                      || priorities[(int) popped[i - 1]] <= priorities[(int) popped[i]],
                  "a thread popped a lesser priority after a greater");
            }
          });
      Arrays.sort(popped);
      assertArrayEquals(LongStream.range(0, popped.length).toArray(), popped);
      assertFalse(queue.peek((priority, value) -> {}));
      reclaimer.flush();
      assertEquals(3, reclaimer.stats().inUse(), "a range, a chunk and the index's root");
    }
  }
}
