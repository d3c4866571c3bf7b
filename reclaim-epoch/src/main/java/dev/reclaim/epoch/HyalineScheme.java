package dev.reclaim.epoch;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Settings;

/** Registers {@code hyaline}. */
public final class HyalineScheme implements Scheme {
  @Override
  public String name() {
    return "hyaline";
  }

  @Override
  public String guarantee() {
    return "unbounded, as epoch; the last reader to leave frees what it held back";
  }

  @Override
  public Reclaimer create(Settings settings) {
    return new HyalineReclaimer(settings);
  }
}
