package dev.reclaim.bench.run;

import dev.reclaim.bench.catalog.Catalog;
import dev.reclaim.bench.catalog.Catalog.ReclaimerEntry;
import dev.reclaim.bench.catalog.Catalog.StructureEntry;
import dev.reclaim.bench.fork.Job;
import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.result.Cell;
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
    for (Workload workload : workloads) {
      for (StructureEntry structure : structures) {
        check(structure, workload);
        for (Configured scheme : structure.onHeap() ? List.of(UNUSED) : reclaimers) {
          tasks.add(task(structure, scheme, workload));
        }
      }
    }
    return tasks;
  }

  private void check(StructureEntry structure, Workload workload) {
    String objection = workload.objection(structure.kind()).orElse(null);
    if (objection != null) {
      throw new IllegalArgumentException(
          "%s cannot run the %s mix %s: %s"
              .formatted(structure.name(), workload.distribution(), workload.mix(), objection));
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
            workload.mix().scan() > 0 ? workload.scanLength() : null);
    long room = capacityFor(cell);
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
    return cell.reclaimer().equals(Cell.NONE) || cell.togetherWith().contains(Cell.NONE)
        ? MAX_CAPACITY
        : Math.min(MAX_CAPACITY, 4 * cell.keys() + HEADROOM);
  }
}
