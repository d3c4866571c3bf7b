package dev.reclaim.testkit;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.spi.Scheme;
import java.util.List;

/** The control: without a flaw, the list that the kit catches in other tests passes all of it. */
class FlawlessListTest extends MapConformance {
  @Override
  protected LongMap create(Reclaimer reclaimer, long capacity) {
    return new FlawedList(reclaimer, capacity, FlawedList.Flaw.NONE);
  }

  @Override
  protected boolean survivesErrors() {
    return true;
  }

  @Override
  protected List<Scheme> schemes() {
    return List.of(Schemes.HAZARD, Schemes.EPOCH);
  }
}
