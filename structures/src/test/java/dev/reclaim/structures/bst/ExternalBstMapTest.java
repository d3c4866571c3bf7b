package dev.reclaim.structures.bst;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.OrderedLongMap;

class ExternalBstMapTest extends ChildSwapTreeConformance {
  @Override
  protected OrderedLongMap create(Reclaimer reclaimer, long capacity) {
    return new ExternalBstMap(reclaimer, capacity);
  }
}
