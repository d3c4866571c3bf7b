package dev.reclaim.hazard;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Settings;

/** Registers {@code eras}. */
public final class ErasScheme implements Scheme {
  @Override
  public String name() {
    return "eras";
  }

  @Override
  public String guarantee() {
    return "bounded: a stalled thread holds back the nodes that were alive when it stalled";
  }

  @Override
  public Reclaimer create(Settings settings) {
    return new ErasReclaimer(settings);
  }
}
