package dev.reclaim.bench.fork;

import dev.reclaim.bench.catalog.StructureRef;
import dev.reclaim.bench.workload.Workload;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * What one JVM is to measure.
 *
 * @param schemeClass the class of the reclaimer's {@link dev.reclaim.spi.Scheme}
 * @param otherSchemeClasses those that the JVM uses too, in a {@link Rehearsal}
 * @param capacity the structure's, in entries
 */
public record Job(
    StructureRef structure,
    String schemeClass,
    Map<String, Long> settings,
    List<String> otherSchemeClasses,
    long capacity,
    Workload workload,
    Protocol protocol)
    implements Serializable {
  /** Returns the same work under another scheme, with that scheme's default settings. */
  Job under(String other) {
    return new Job(structure, other, Map.of(), List.of(), capacity, workload, protocol);
  }
}
