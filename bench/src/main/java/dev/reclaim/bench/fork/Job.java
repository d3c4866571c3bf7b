package dev.reclaim.bench.fork;

import dev.reclaim.bench.catalog.StructureRef;
import dev.reclaim.bench.workload.Workload;
import java.io.Serializable;
import java.util.Map;

/**
 * What one JVM is to measure.
 *
 * @param schemeClass the class of the reclaimer's {@link dev.reclaim.spi.Scheme}
 * @param capacity the structure's, in entries
 */
public record Job(
    StructureRef structure,
    String schemeClass,
    Map<String, Long> settings,
    long capacity,
    Workload workload,
    Protocol protocol)
    implements Serializable {}
