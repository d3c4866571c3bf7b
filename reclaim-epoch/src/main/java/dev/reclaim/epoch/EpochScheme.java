package dev.reclaim.epoch;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Settings;

/** Registers {@code epoch}. */
public final class EpochScheme implements Scheme {
  @Override
  public String name() {
    return "epoch";
  }

  @Override
  public String guarantee() {
    return "unbounded: a stalled thread holds back everything retired after it entered";
  }

  @Override
  public Reclaimer create(Settings settings) {
    return new EpochReclaimer(settings);
  }
}
