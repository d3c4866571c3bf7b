package dev.reclaim.structures.list;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.testkit.OrderedMapConformance;

class LinkedListMapTest extends OrderedMapConformance {
  @Override
  protected OrderedLongMap create(Reclaimer reclaimer, long capacity) {
    return new LinkedListMap(reclaimer, capacity);
  }

  @Override
  protected boolean survivesErrors() {
    return true;
  }

  /** Enough keys for a stretch at the least anchor distance to end short of the list's end. */
  @Override
  protected int keyRange() {
    return 10;
  }
}
