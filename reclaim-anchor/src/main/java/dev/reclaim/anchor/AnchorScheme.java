package dev.reclaim.anchor;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Setting;
import dev.reclaim.spi.Settings;
import java.util.List;

/** Registers {@code anchor}. */
public final class AnchorScheme implements Scheme {
  static final Setting ANCHOR_DISTANCE =
      new Setting("anchor-distance", "nodes that a list passes between anchors", 2, 100, 1 << 20);

  static final Setting RECOVERY_THRESHOLD =
      new Setting(
          "recovery-threshold", "scans that a guard may lag before it is suspected", 1, 8, 1 << 20);

  @Override
  public String name() {
    return "anchor";
  }

  @Override
  public String guarantee() {
    return "bounded: a stalled thread holds back a short stretch of a list,"
        + " or elsewhere the nodes that were alive when it stalled";
  }

  @Override
  public List<Setting> settings() {
    return List.of(ANCHOR_DISTANCE, Setting.retireThreshold(64), RECOVERY_THRESHOLD);
  }

  @Override
  public Reclaimer create(Settings settings) {
    return new AnchorReclaimer(settings);
  }
}
