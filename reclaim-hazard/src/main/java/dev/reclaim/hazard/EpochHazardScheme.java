package dev.reclaim.hazard;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Setting;
import dev.reclaim.spi.Settings;
import java.util.List;

/** Registers {@code epoch-hazard}. */
public final class EpochHazardScheme implements Scheme {
  static final Setting LAG_THRESHOLD =
      new Setting(
          "lag-threshold",
          "collections that a lagging guard may hold up before the slots are scanned",
          1,
          7,
          1 << 10);

  @Override
  public String name() {
    return "epoch-hazard";
  }

  @Override
  public String guarantee() {
    return "bounded, as hazard; frees by epochs, with no system call, while no thread lags";
  }

  @Override
  public List<Setting> settings() {
    return List.of(LAG_THRESHOLD);
  }

  @Override
  public Reclaimer create(Settings settings) {
    return new EpochHazardReclaimer(settings, Fence.cheapest());
  }
}
