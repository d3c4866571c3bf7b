package dev.reclaim.structures.bst.internal;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.bst.InternalBstMap;
import dev.reclaim.structures.bst.shared.SearchTreeConformance;

class InternalBstMapTest extends SearchTreeConformance {
  @Override
  protected OrderedLongMap create(Reclaimer reclaimer, long capacity) {
    return new InternalBstMap(reclaimer, capacity);
  }
}
