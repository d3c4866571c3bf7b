package dev.reclaim.bench.run;

import dev.reclaim.bench.catalog.Catalog.ReclaimerEntry;
import dev.reclaim.bench.catalog.Catalog.StructureEntry;
import dev.reclaim.bench.catalog.NoneScheme;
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

  /** A reclaimer with a value for some of its settings. */
  public record Configured(ReclaimerEntry reclaimer, Map<String, Long> settings) {}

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
        if (structure.onHeap()) {
          tasks.add(task(structure, Cell.GC, NoneScheme.class.getName(), Map.of(), workload));
          continue;
        }
        for (Configured scheme : reclaimers) {
          ReclaimerEntry entry = scheme.reclaimer();
          tasks.add(task(structure, entry.name(), entry.className(), scheme.settings(), workload));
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

  private Task task(
      StructureEntry structure,
      String reclaimer,
      String schemeClass,
      Map<String, Long> settings,
      Workload workload) {
    Cell cell =
        new Cell(
            structure.name(),
            reclaimer,
            settings,
            structure.kind().family(),
            workload.threads(),
            workload.keys(),
            workload.mix().toString(),
            workload.distribution().toString(),
            workload.mix().scan() > 0 ? workload.scanLength() : null);
    long room = capacityFor(cell);
    return new Task(
        cell,
        structure.variants().stream()
            .map(variant -> new Job(variant, schemeClass, settings, room, workload, protocol))
            .toList());
  }

  private long capacityFor(Cell cell) {
    if (capacity != null) {
      return capacity;
    }
    return cell.reclaimer().equals(Cell.BASELINE)
        ? MAX_CAPACITY
        : Math.min(MAX_CAPACITY, 4 * cell.keys() + HEADROOM);
  }
}
