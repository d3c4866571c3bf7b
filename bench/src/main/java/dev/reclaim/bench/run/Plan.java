package dev.reclaim.bench.run;

import dev.reclaim.bench.catalog.Catalog;
import dev.reclaim.bench.catalog.Catalog.ReclaimerEntry;
import dev.reclaim.bench.catalog.Catalog.StructureEntry;
import dev.reclaim.bench.fork.Job;
import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.report.Units;
import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.result.Machine;
import dev.reclaim.bench.workload.Payload;
import dev.reclaim.bench.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Every combination of some structures, reclaimers and workloads.
 *
 * @param capacity of each structure, or null for one that suits the cell
 */
public record Plan(
    List<StructureEntry> structures,
    List<Configured> reclaimers,
    List<Workload> workloads,
    Protocol protocol,
    @Nullable Long capacity) {
  /** The greatest capacity that a structure must accept. */
  public static final long MAX_CAPACITY = 1L << 30;

  /** Room for garbage, beyond four times the entries. */
  private static final long HEADROOM = 16_000_000;

  /** The same for a structure of bytes, beyond four times their bytes. */
  private static final long HEADROOM_BYTES = 1L << 30;

  /** What an entry of bytes may take beyond its key and value. */
  private static final long ENTRY_OVERHEAD = 64;

  /** What an on-heap peer is given, and ignores. */
  private static final Configured UNUSED = new Configured(Catalog.NONE, Map.of(), List.of());

  /**
   * A reclaimer with a value for some of its settings.
   *
   * @param others the reclaimers that its JVM uses too
   */
  public record Configured(
      ReclaimerEntry reclaimer, Map<String, Long> settings, List<ReclaimerEntry> others) {}

  /**
   * Lists the cells, with those that are compared with each other close together in time.
   *
   * @throws IllegalArgumentException if a structure cannot run a workload
   */
  public List<Task> tasks() {
    List<Task> tasks = new ArrayList<>();
    for (Workload given : workloads) {
      for (StructureEntry structure : structures) {
        Workload workload = given.forKind(structure.kind());
        check(structure, workload);
        for (Configured scheme : structure.onHeap() ? List.of(UNUSED) : reclaimers) {
          if (!scheme.reclaimer().name().equals(Cell.IMMEDIATE)
              || isSafeUnprotected(structure, workload)) {
            tasks.add(task(structure, scheme, workload));
          }
        }
      }
    }
    return tasks.stream().distinct().toList();
  }

  private boolean isSafeUnprotected(StructureEntry structure, Workload workload) {
    return protocol instanceof Protocol.Compare
        && !structure.background()
        && (workload.threads() == 1 || !workload.mix().updates());
  }

  private void check(StructureEntry structure, Workload workload) {
    String objection = workload.objection(structure.kind()).orElse(null);
    if (objection != null) {
      throw new IllegalArgumentException(
          "%s cannot run the %s mix %s: %s"
              .formatted(structure.name(), workload.distribution(), workload.mix(), objection));
    }
    if (protocol instanceof Protocol.Stalls
        && (structure.isHeavy() || !structure.kind().isCollection())) {
      throw new IllegalArgumentException(
          structure.name() + " has no operation to stall a thread in; use compare");
    }
    if (structure.isHeavy()
        && structure.name().equals("ohc")
        && workload.mix().put() > 0
        && workload.mix().remove() > 0) {
      throw new IllegalArgumentException(
          "ohc cannot run puts beside removals: it does not say whether a put added its key, which the check of its contents needs");
    }
    long usable = Machine.physicalMemory() / 2;
    if (workload.keys() * workload.entryBytes() > usable) {
      throw new IllegalArgumentException(
          "--keys %s of %s bytes each cannot fit in %s MiB, which is half of this machine's memory"
              .formatted(
                  Units.size(workload.keys()),
                  Long.toString(workload.entryBytes()),
                  Long.toString(usable >> 20)));
    }
    if (protocol instanceof Protocol.Stalls && !workload.mix().isSteady()) {
      throw new IllegalArgumentException(
          "A stall study needs a steady size, which the mix " + workload.mix() + " does not have");
    }
    if (reclaimers.isEmpty() && !structure.onHeap()) {
      throw new IllegalArgumentException(
          structure.name() + " is off the heap, so it needs a reclaimer other than " + Cell.GC);
    }
    if (capacity != null && capacity < workload.keys()) {
      throw new IllegalArgumentException(
          "--capacity " + capacity + " cannot hold " + workload.keys() + " keys");
    }
  }

  private Task task(StructureEntry structure, Configured scheme, Workload workload) {
    Payload payload = workload.payload();
    boolean hasKeys = structure.kind().isCollection();
    Cell cell =
        new Cell(
            structure.name(),
            structure.onHeap() ? Cell.GC : scheme.reclaimer().name(),
            scheme.settings(),
            scheme.others().stream().map(ReclaimerEntry::name).toList(),
            structure.kind().family(),
            workload.threads(),
            workload.keys(),
            workload.mix().toString(),
            workload.distribution().toString(),
            workload.mix().scan() > 0 ? workload.scanLength() : null,
            workload.ycsb() == null ? null : workload.ycsb().toString(),
            workload.batch() > 1 ? workload.batch() : null,
            payload != null && hasKeys ? payload.keyBytes().toString() : null,
            payload == null ? null : payload.valueBytes().toString(),
            payload != null && hasKeys ? payload.keyFormat().toString() : null);
    long room =
        payload == null
            ? capacityFor(cell)
            : budgetFor(cell, workload.entryBytes() + ENTRY_OVERHEAD);
    String schemeClass = scheme.reclaimer().className();
    List<String> others = scheme.others().stream().map(ReclaimerEntry::className).toList();
    return new Task(
        cell,
        structure.variants().stream()
            .map(
                variant ->
                    new Job(
                        variant, schemeClass, scheme.settings(), others, room, workload, protocol))
            .toList(),
        structure.onHeap() ? structure.description() : null);
  }

  private long capacityFor(Cell cell) {
    if (capacity != null) {
      return capacity;
    }
    return leaks(cell) ? MAX_CAPACITY : Math.min(MAX_CAPACITY, 4 * cell.keys() + HEADROOM);
  }

  private long budgetFor(Cell cell, long entryBytes) {
    if (capacity != null) {
      return capacity * entryBytes;
    }
    return leaks(cell) ? Machine.physicalMemory() : 4 * cell.keys() * entryBytes + HEADROOM_BYTES;
  }

  private static boolean leaks(Cell cell) {
    return cell.reclaimer().equals(Cell.NONE) || cell.togetherWith().contains(Cell.NONE);
  }
}
