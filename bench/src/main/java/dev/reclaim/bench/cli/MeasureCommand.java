package dev.reclaim.bench.cli;

import dev.reclaim.bench.catalog.Catalog;
import dev.reclaim.bench.catalog.Catalog.ReclaimerEntry;
import dev.reclaim.bench.catalog.Catalog.StructureEntry;
import dev.reclaim.bench.experiment.Experiment;
import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.run.Launcher;
import dev.reclaim.bench.run.Plan;
import dev.reclaim.bench.run.Plan.Configured;
import dev.reclaim.bench.run.Task;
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
      description = "Reclaimers from 'list'. Default: all that can run the workload.")
  private List<String> reclaimers;

  @Option(
      names = "--set",
      paramLabel = "[RECLAIMER.]SETTING=N,...",
      description = "Values of a reclaimer's setting, each a cell of its own. May be repeated.")
  private List<Sweep> sweeps = new ArrayList<>();

  @Mixin private WorkloadOptions workloads;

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
    return measure(tasks(), null);
  }

  /** Measures these cells with this command's JVM flags, and into its files. */
  final int measure(List<Task> tasks, @Nullable Experiment experiment) {
    Duration limit = timeout == null ? null : Quantities.positive("--timeout", timeout);
    return main.measure(
        tasks,
        experiment,
        new Launcher(plugIns.paths(), jvmArguments, limit),
        outputs.checked(json, plugIns.paths()));
  }

  final List<Task> tasks() {
    Catalog catalog = plugIns.catalog(main.err());
    if (capacity != null) {
      Quantities.inRange("--capacity", capacity, 1, Plan.MAX_CAPACITY);
    }
    Protocol protocol = protocol();
    List<StructureEntry> chosen = structures(catalog);
    List<Task> tasks =
        new Plan(
                chosen,
                schemes(Sweep.expand(reclaimers(catalog, protocol), sweeps)),
                workloads.workloads(chosen.stream().map(StructureEntry::kind).toList()),
                protocol,
                capacity)
            .tasks();
    if (reclaimers.stream().map(Catalog::key).anyMatch(Cell.IMMEDIATE::equals)
        && tasks.stream().noneMatch(task -> task.cell().reclaimer().equals(Cell.IMMEDIATE))) {
      throw new IllegalArgumentException(
          Cell.IMMEDIATE
              + " is safe only under compare, with --threads 1 or a mix without updates, and in a structure that has no thread of its own");
    }
    if (tasks.isEmpty()) {
      throw new IllegalArgumentException("Nothing to measure: an option has an empty list");
    }
    return tasks;
  }

  private List<StructureEntry> structures(Catalog catalog) {
    List<StructureEntry> chosen = new ArrayList<>();
    for (String name : structures) {
      if (Catalog.key(name).equals(Catalog.ALL)) {
        catalog.structures().stream()
            .filter(entry -> entry.kind().isCollection() && !entry.isHeavy())
            .forEach(chosen::add);
      } else {
        chosen.add(catalog.structure(name));
      }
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
}
