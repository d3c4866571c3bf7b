package dev.reclaim.structures.queue;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.testkit.QueueConformance;

class MichaelScottQueueTest extends QueueConformance {
  @Override
  protected LongQueue create(Reclaimer reclaimer, long capacity) {
    return new MichaelScottQueue(reclaimer, capacity);
  }

  @Override
  protected boolean survivesErrors() {
    return true;
  }
}
