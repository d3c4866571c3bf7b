package dev.reclaim.structures.bst.external;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.bst.ExternalBstMap;
import dev.reclaim.structures.bst.shared.SearchTreeConformance;

class ExternalBstMapTest extends SearchTreeConformance {
  @Override
  protected OrderedLongMap create(Reclaimer reclaimer, long capacity) {
    return new ExternalBstMap(reclaimer, capacity);
  }
}
