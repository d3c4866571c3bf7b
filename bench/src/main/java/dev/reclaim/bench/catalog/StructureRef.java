package dev.reclaim.bench.catalog;

import dev.reclaim.Reclaimer;
import dev.reclaim.bench.spi.Structure;
import dev.reclaim.bench.spi.StructureProvider;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.util.Optional;

/**
 * Leads another JVM to a structure without a search for services, so that a broken plug-in cannot
 * spoil cells that are not its own.
 *
 * @param className its provider, or the structure's own class if it was selected by that
 */
public record StructureRef(String className, String name) implements Serializable {
  /** Returns the structure's description. */
  public Structure<?> resolve(ClassLoader loader) throws ReflectiveOperationException {
    Class<?> type = Class.forName(className, false, loader);
    if (type == HeavyPeer.class) {
      return heavyPeer().orElseThrow().structure();
    }
    if (!StructureProvider.class.isAssignableFrom(type)) {
      return byConstructor(type.asSubclass(AutoCloseable.class));
    }
    StructureProvider provider =
        type.asSubclass(StructureProvider.class).getConstructor().newInstance();
    return provider.structures().stream()
        .filter(structure -> structure.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new ClassNotFoundException(className + " does not offer " + name));
  }

  /** Returns the heavy peer that this leads to, if it does. */
  public Optional<HeavyPeer> heavyPeer() {
    return className.equals(HeavyPeer.class.getName()) ? HeavyPeer.named(name) : Optional.empty();
  }

  private static <T extends AutoCloseable> Structure<T> byConstructor(Class<T> type)
      throws NoSuchMethodException {
    Constructor<T> constructor = type.getConstructor(Reclaimer.class, long.class);
    return Structure.offHeap(
        type.getSimpleName(),
        type.getName(),
        type,
        (reclaimer, capacity) -> {
          try {
            return constructor.newInstance(reclaimer, capacity);
          } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
          }
        });
  }
}
