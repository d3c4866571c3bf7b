package dev.reclaim;

import dev.reclaim.spi.Scheme;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;

/**
 * Finds schemes by name, through the thread's context class loader and through the library's own.
 * The first finds a scheme in an application above a shared library. The second works on threads
 * such as the common pool's, whose context knows nothing of the application.
 */
final class Schemes {
  private Schemes() {}

  static List<Scheme> all() {
    Map<String, Scheme> found = new TreeMap<>();
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    if (context != null && seesThisLibrary(context)) {
      addAll(ServiceLoader.load(Scheme.class, context), found);
    }
    addAll(ServiceLoader.load(Scheme.class, Scheme.class.getClassLoader()), found);
    ModuleLayer layer = Scheme.class.getModule().getLayer();
    if (layer != null) {
      addAll(ServiceLoader.load(layer, Scheme.class), found);
    }
    return List.copyOf(found.values());
  }

  /** A loader with another copy of the library has only schemes that are of no use to this one. */
  private static boolean seesThisLibrary(ClassLoader loader) {
    try {
      return Class.forName(Scheme.class.getName(), false, loader) == Scheme.class;
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
  }

  private static void addAll(ServiceLoader<Scheme> loader, Map<String, Scheme> found) {
    loader.forEach(scheme -> found.putIfAbsent(scheme.name(), scheme));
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
