package dev.reclaim.bench.cli;

import dev.reclaim.bench.catalog.Catalog;
import dev.reclaim.bench.catalog.Catalog.ReclaimerEntry;
import dev.reclaim.bench.catalog.Catalog.StructureEntry;
import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.report.Units;
import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.result.Machine;
import dev.reclaim.bench.run.Launcher;
import dev.reclaim.bench.run.Plan;
import dev.reclaim.bench.run.Plan.Configured;
import dev.reclaim.bench.run.Task;
import dev.reclaim.bench.workload.Distribution;
import dev.reclaim.bench.workload.Mix;
import dev.reclaim.bench.workload.Workload;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** What {@code compare} and {@code stall} share: the choice of cells, and where results go. */
@SuppressWarnings("NullAway.Init") // Picocli assigns the fields.
abstract class MeasureCommand implements Callable<Integer> {
  private static final int MAX_THREADS = 4096;

  /** A key and a value, with nothing around them. */
  private static final int MIN_BYTES_PER_KEY = 16;

  @ParentCommand private Main main;

  @Option(
      names = "--structure",
      split = ",",
      paramLabel = "NAME",
      defaultValue = Main.LEADING_STRUCTURE,
      description = "Structures and peers from 'list', or 'all'. Default: ${DEFAULT-VALUE}.")
  private List<String> structures;

  @Option(
      names = "--reclaimer",
      split = ",",
      paramLabel = "NAME",
      defaultValue = Catalog.ALL,
      description = "Reclaimers from 'list'. Default: all ('stall' leaves out none).")
  private List<String> reclaimers;

  @Option(
      names = "--set",
      paramLabel = "[RECLAIMER.]SETTING=N,...",
      description = "Values of a reclaimer's setting, each a cell of its own. May be repeated.")
  private List<Sweep> sweeps = new ArrayList<>();

  @Option(
      names = "--threads",
      split = ",",
      paramLabel = "N",
      defaultValue = "2",
      description = "Working threads. Default: ${DEFAULT-VALUE}.")
  private List<Long> threadCounts;

  @Option(
      names = "--keys",
      split = ",",
      paramLabel = "SIZE",
      defaultValue = "10k",
      description = "Steady number of entries, such as 1k,1M. Default: ${DEFAULT-VALUE}.")
  private List<Long> sizes;

  @Option(
      names = "--mix",
      split = ",",
      paramLabel = "MIX",
      defaultValue = "20:20:60",
      description = {
        "Percent of insert:remove:get[:scan[:put]], or of push:pop:peek. 100:0:0 times a fill from"
            + " empty. Default: ${DEFAULT-VALUE}."
      })
  List<Mix> mixes;

  @Option(
      names = "--distribution",
      split = ",",
      paramLabel = "NAME",
      defaultValue = "uniform",
      description = "Of keys: ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  private List<Distribution> distributions;

  @Option(
      names = "--scan-length",
      paramLabel = "N",
      defaultValue = "100",
      description = "Entries that a scan visits. Default: ${DEFAULT-VALUE}.")
  private long scanLength;

  @Option(
      names = "--warmup",
      paramLabel = "TIME",
      defaultValue = "500ms",
      description =
          "Unmeasured time in each JVM, extended until the JIT rests. Default: ${DEFAULT-VALUE}.")
  Duration warmup;

  @Option(
      names = "--capacity",
      paramLabel = "SIZE",
      description = "Entries that a structure has room for, garbage included. Default: ample.")
  private @Nullable Long capacity;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "When to take a JVM for hung. Default: 4 times the plan, and a minute or more.")
  private @Nullable Duration timeout;

  @Option(
      names = "--jvm-arg",
      paramLabel = "FLAG",
      description = "A flag for the measured JVMs. May be repeated.")
  private List<String> jvmArguments = new ArrayList<>();

  @Mixin private PlugInOptions plugIns;

  @Option(names = "--json", paramLabel = "FILE", description = "Write a result file.")
  private @Nullable Path json;

  @Mixin private OutputOptions outputs;

  /** Returns how the cells are measured, once the command's own options are checked. */
  abstract Protocol protocol();

  /** Returns the reclaimers to measure, given those that were chosen. */
  List<Configured> schemes(List<Configured> chosen) {
    return chosen;
  }

  @Override
  public final Integer call() {
    Duration limit = timeout == null ? null : Quantities.positive("--timeout", timeout);
    return main.measure(
        tasks(),
        new Launcher(plugIns.paths(), jvmArguments, limit),
        outputs.checked(json, plugIns.paths()));
  }

  final List<Task> tasks() {
    Catalog catalog = plugIns.catalog(main.err());
    if (capacity != null) {
      Quantities.inRange("--capacity", capacity, 1, Plan.MAX_CAPACITY);
    }
    Protocol protocol = protocol();
    List<Task> tasks =
        new Plan(
                structures(catalog),
                schemes(Sweep.expand(reclaimers(catalog, protocol), sweeps)),
                workloads(),
                protocol,
                capacity)
            .tasks();
    if (tasks.isEmpty()) {
      throw new IllegalArgumentException("Nothing to measure: an option has an empty list");
    }
    return tasks;
  }

  private List<StructureEntry> structures(Catalog catalog) {
    List<StructureEntry> chosen = new ArrayList<>();
    for (String name : structures) {
      boolean all = Catalog.key(name).equals(Catalog.ALL);
      chosen.addAll(all ? catalog.structures() : List.of(catalog.structure(name)));
    }
    return chosen.stream().distinct().toList();
  }

  private List<ReclaimerEntry> reclaimers(Catalog catalog, Protocol protocol) {
    List<ReclaimerEntry> chosen = new ArrayList<>();
    for (String name : reclaimers) {
      if (Catalog.key(name).equals(Catalog.ALL)) {
        catalog.reclaimers().stream()
            .filter(
                entry -> protocol instanceof Protocol.Compare || !entry.name().equals(Cell.NONE))
            .forEach(chosen::add);
      } else if (!Catalog.key(name).equals(Cell.GC)) {
        chosen.add(catalog.reclaimer(name));
      }
    }
    return chosen.stream().distinct().toList();
  }

  private List<Workload> workloads() {
    int length = (int) Quantities.inRange("--scan-length", scanLength, 1, Plan.MAX_CAPACITY);
    List<Workload> workloads = new ArrayList<>();
    for (long keys : sizes) {
      checkFits(keys);
      for (Mix mix : mixes) {
        for (Distribution distribution : distributions) {
          for (long count : threadCounts) {
            int threads = (int) Quantities.inRange("--threads", count, 1, MAX_THREADS);
            workloads.add(new Workload(threads, keys, mix, distribution, length));
          }
        }
      }
    }
    return workloads.stream().distinct().toList();
  }

  private static void checkFits(long keys) {
    Quantities.inRange("--keys", keys, 1, Plan.MAX_CAPACITY);
    long usable = Machine.physicalMemory() / 2;
    if (keys * MIN_BYTES_PER_KEY > usable) {
      throw new IllegalArgumentException(
          "--keys %s cannot fit in %s MiB, which is half of this machine's memory"
              .formatted(Units.size(keys), Long.toString(usable >> 20)));
    }
  }
}
