package dev.reclaim.hazard;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Setting;
import dev.reclaim.spi.Settings;
import java.util.List;

/** Registers {@code ref-count}. */
public final class RefCountScheme implements Scheme {
  @Override
  public String name() {
    return "ref-count";
  }

  @Override
  public String guarantee() {
    return "bounded: a stalled thread holds back the nodes on which it has counted itself";
  }

  /** The threshold is low, because a collection has no fixed cost to spread over its nodes. */
  @Override
  public List<Setting> settings() {
    return List.of(Setting.retireThreshold(16));
  }

  @Override
  public Reclaimer create(Settings settings) {
    return new RefCountReclaimer(settings);
  }
}
