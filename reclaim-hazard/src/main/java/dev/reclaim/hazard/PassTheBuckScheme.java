package dev.reclaim.hazard;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Setting;
import dev.reclaim.spi.Settings;
import java.util.List;

/** Registers {@code pass-the-buck}. */
public final class PassTheBuckScheme implements Scheme {
  @Override
  public String name() {
    return "pass-the-buck";
  }

  @Override
  public String guarantee() {
    return "bounded: a guarded node is handed off, and freed by whichever thread comes by next";
  }

  @Override
  public List<Setting> settings() {
    return HazardScheme.SETTINGS;
  }

  @Override
  public Reclaimer create(Settings settings) {
    return new PassTheBuckReclaimer(settings, Fence.cheapest());
  }
}
