package dev.reclaim.testkit;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;

/** The schemes that the kit's own tests name. */
final class Schemes {
  static final Scheme HAZARD = named("hazard");
  static final Scheme EPOCH = named("epoch");

  private Schemes() {}

  static Scheme named(String name) {
    return Reclaimer.schemes().stream()
        .filter(scheme -> scheme.name().equals(name))
        .findAny()
        .orElseThrow();
  }
}
