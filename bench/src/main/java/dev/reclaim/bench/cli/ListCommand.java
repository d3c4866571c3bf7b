package dev.reclaim.bench.cli;

import dev.reclaim.bench.catalog.Catalog;
import dev.reclaim.bench.catalog.Catalog.ReclaimerEntry;
import dev.reclaim.bench.catalog.Catalog.StructureEntry;
import dev.reclaim.bench.experiment.Experiment;
import dev.reclaim.bench.experiment.Experiments;
import dev.reclaim.bench.report.Table;
import dev.reclaim.bench.result.Cell;
import dev.reclaim.spi.Setting;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "list",
    description = "Lists structures and reclaimers with their guarantees, and experiments.")
@SuppressWarnings("NullAway.Init") // Picocli assigns the fields.
final class ListCommand implements Runnable {
  @ParentCommand private Main main;
  @Mixin private PlugInOptions plugIns;

  @Override
  public void run() {
    Catalog catalog = plugIns.catalog(main.err());
    show("Structures", structures(catalog, entry -> !entry.onHeap()));
    show(
        "Peers, reported under the reclaimer " + Cell.GC,
        structures(catalog, entry -> entry.onHeap() && !entry.isHeavy()));
    show(
        "Peers that are fetched when they are named", structures(catalog, StructureEntry::isHeavy));
    show(
        "Reclaimers",
        new Table<>(catalog.reclaimers())
            .text("name", ReclaimerEntry::name)
            .text("guarantee", ReclaimerEntry::guarantee));
    show("Settings, for --set", settings(catalog));
    show(
        "Experiments",
        new Table<>(Experiments.all())
            .text("name", Experiment::name)
            .text("subject", Experiment::subject));
  }

  private void show(String title, Table<?> table) {
    main.out().println(title + "\n" + table.toText());
  }

  private static Table<?> structures(Catalog catalog, Predicate<StructureEntry> shown) {
    return new Table<>(catalog.structures().stream().filter(shown).toList())
        .text("name", StructureEntry::name)
        .text("kind", entry -> entry.kind().toString())
        .text("description", StructureEntry::description);
  }

  private static Table<?> settings(Catalog catalog) {
    Map<Setting, List<String>> owners = new LinkedHashMap<>();
    for (ReclaimerEntry reclaimer : catalog.reclaimers()) {
      for (Setting setting : reclaimer.settings().all()) {
        owners.computeIfAbsent(setting, unused -> new ArrayList<>()).add(reclaimer.name());
      }
    }
    int reclaimers = catalog.reclaimers().size();
    return new Table<>(
            owners.entrySet().stream()
                .sorted(Comparator.comparing(row -> row.getKey().name()))
                .toList())
        .text("name", row -> row.getKey().name())
        .text(
            "of",
            row -> row.getValue().size() == reclaimers ? "all" : String.join(", ", row.getValue()))
        .number("default", row -> Long.toString(row.getKey().defaultValue()))
        .text("range", row -> row.getKey().min() + " to " + row.getKey().max())
        .text("meaning", row -> row.getKey().description());
  }
}
