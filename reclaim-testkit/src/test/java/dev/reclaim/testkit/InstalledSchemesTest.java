package dev.reclaim.testkit;

import dev.reclaim.spi.Scheme;
import java.util.List;

class InstalledSchemesTest extends ReclaimerConformance {
  @Override
  protected List<Scheme> schemes() {
    return installed();
  }

  @Override
  protected boolean boundsWorkPerCall() {
    return true;
  }
}
