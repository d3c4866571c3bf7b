package dev.reclaim.hazard;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Settings;

/** Registers {@code hazard-fenced}: hazard pointers with a full fence for each node visited. */
public final class FencedHazardScheme implements Scheme {
  @Override
  public String name() {
    return "hazard-fenced";
  }

  @Override
  public String guarantee() {
    return "bounded, as hazard; always uses the full fence that hazard falls back to";
  }

  @Override
  public Reclaimer create(Settings settings) {
    return new HazardReclaimer(settings, Fence.full());
  }
}
