package com.example.skiplist;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.testkit.OrderedMapConformance;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SkipListTest extends OrderedMapConformance {
  static final int LEVELS = 3;

  @Override
  protected OrderedLongMap create(Reclaimer reclaimer, long capacity) {
    return new SkipList(reclaimer, capacity, LEVELS, repeatableHeights());
  }

  /** Random heights would keep the kit from shrinking and replaying a failure. */
  static IntSupplier repeatableHeights() {
    int[] heights = {1, 2, 1, 3, 2, 1, 1};
    AtomicInteger nodes = new AtomicInteger();
    return () -> heights[nodes.getAndIncrement() % heights.length];
  }

  @Override
  protected boolean survivesErrors() {
    return true;
  }

  @Test
  void retiresEveryNodeAtItsFullHeight() {
    try (Reclaimer reclaimer = Reclaimer.create("hazard");
        SkipList map = new SkipList(reclaimer, 5_000)) {
      LongStream.range(0, 2_000).forEach(key -> map.put(key, -key));
      LongStream.range(0, 2_000).forEach(key -> map.replace(key, -key, key));
      assertEquals(2_000, LongStream.range(0, 2_000).filter(key -> map.remove(key, key)).count());
      assertEquals(4_000, reclaimer.stats().retired());
    }
  }
}
