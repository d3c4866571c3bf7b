package dev.reclaim.structures.queue;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.testkit.StackConformance;

class TreiberStackTest extends StackConformance {
  @Override
  protected LongQueue create(Reclaimer reclaimer, long capacity) {
    return new TreiberStack(reclaimer, capacity);
  }

  @Override
  protected boolean survivesErrors() {
    return true;
  }
}
