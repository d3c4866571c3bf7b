package dev.reclaim;

import dev.reclaim.spi.Scheme;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;

/** Finds schemes by name. */
final class Schemes {
  private Schemes() {}

  static List<Scheme> all() {
    return ServiceLoader.load(Scheme.class).stream()
        .map(ServiceLoader.Provider::get)
        .sorted(Comparator.comparing(Scheme::name))
        .toList();
  }

  static Scheme named(String name) {
    List<Scheme> all = all();
    for (Scheme scheme : all) {
      if (scheme.name().equalsIgnoreCase(name.strip())) {
        return scheme;
      }
    }
    String advice =
        all.isEmpty()
            ? "none is installed: add a dependency such as reclaim-epoch or reclaim-hazard"
            : "choose from " + String.join(", ", all.stream().map(Scheme::name).toList());
    throw new IllegalArgumentException("Unknown reclaimer '" + name + "'; " + advice);
  }
}
