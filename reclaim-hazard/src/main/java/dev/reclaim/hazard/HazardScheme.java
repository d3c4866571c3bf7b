package dev.reclaim.hazard;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Setting;
import dev.reclaim.spi.Settings;
import java.util.List;

/** Registers {@code hazard}: hazard pointers with the cheapest fence that this system has. */
public final class HazardScheme implements Scheme {
  /** Large, because each scan may cost a system call of several microseconds. */
  static final List<Setting> SETTINGS = List.of(Setting.retireThreshold(1024));

  @Override
  public String name() {
    return "hazard";
  }

  @Override
  public String guarantee() {
    return "bounded: a stalled thread holds back only the nodes in its slots";
  }

  @Override
  public List<Setting> settings() {
    return SETTINGS;
  }

  @Override
  public Reclaimer create(Settings settings) {
    return new HazardReclaimer(settings, Fence.cheapest());
  }
}
