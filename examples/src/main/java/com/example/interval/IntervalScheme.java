package com.example.interval;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Settings;

/** Registers {@code interval}. */
public final class IntervalScheme implements Scheme {
  @Override
  public String name() {
    return "interval";
  }

  @Override
  public String guarantee() {
    return "a stalled thread holds back no node born after its last load, unless it called hold";
  }

  @Override
  public Reclaimer create(Settings settings) {
    return new IntervalReclaimer(settings);
  }
}
