package dev.reclaim.structures.queue;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.structures.chunk.BPlusTreeMap;
import dev.reclaim.testkit.PriorityQueueConformance;

class ChunkPriorityQueueTest extends PriorityQueueConformance {
  @Override
  protected LongPriorityQueue create(Reclaimer reclaimer, long capacity) {
    return new ChunkPriorityQueue(
        reclaimer, capacity, ChunkShape.SMALLEST, keys -> new BPlusTreeMap(reclaimer, keys, 8));
  }

  @Override
  protected int raceDepth() {
    return 8;
  }
}
