package dev.reclaim.bench.spi;

import java.util.List;

/**
 * Offers structures to the benchmark. An implementation needs a public constructor without
 * arguments, and a line in {@code META-INF/services/dev.reclaim.bench.spi.StructureProvider}.
 */
public interface StructureProvider {
  /** Describes the structures without creating them. Every JVM of a run calls this once. */
  List<Structure<?>> structures();
}
