package com.example.interval;

import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.ReclaimerConformance;
import java.util.List;

class IntervalSchemeTest extends ReclaimerConformance {
  @Override
  protected List<Scheme> schemes() {
    return List.of(new IntervalScheme());
  }
}
