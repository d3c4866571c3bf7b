package dev.reclaim.structures.hash;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.testkit.MapConformance;

class FreezableHashMapTest extends MapConformance {
  @Override
  protected LongMap create(Reclaimer reclaimer, long capacity) {
    return new FreezableHashMap(reclaimer, capacity, Shape.SMALLEST, new KeyHash(0));
  }
}
