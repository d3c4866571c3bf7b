package dev.reclaim.bench.report;

import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.result.Result;
import dev.reclaim.bench.result.Run;
import dev.reclaim.bench.result.Stall;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The results of one run that share a workload, and so can be compared with each other. */
record Section(String title, List<Result> results) {
  /** Sorts a run's results into sections, in order of appearance. */
  static List<Section> of(Run run) {
    Map<String, List<Result>> byTitle = new LinkedHashMap<>();
    for (Result result : run.results()) {
      byTitle.computeIfAbsent(title(result), unused -> new ArrayList<>()).add(result);
    }
    return byTitle.entrySet().stream()
        .map(entry -> new Section(entry.getKey(), entry.getValue()))
        .toList();
  }

  /** Describes a cell's workload, but for its threads. */
  static String workload(Cell cell) {
    boolean queue = cell.kind() != null && cell.kind().endsWith("queue");
    List<String> parts = new ArrayList<>();
    parts.add(Units.plural(cell.keys(), queue ? "value" : "key"));
    if (cell.mix() != null) {
      String operations = queue ? "push:pop:peek" : "insert:remove:get";
      int shares = cell.mix().split(":", -1).length;
      parts.add(
          operations + (shares > 3 ? ":scan" : "") + (shares > 4 ? ":put " : " ") + cell.mix());
    }
    if (cell.scanLength() != null) {
      parts.add("scans of " + cell.scanLength());
    }
    if (cell.distribution() != null) {
      parts.add(cell.distribution());
    }
    return String.join(", ", parts);
  }

  boolean isStall() {
    return results.get(0).figures() instanceof Stall;
  }

  Table<Result> table() {
    return isStall() ? Tables.stall(this) : Tables.comparison(this);
  }

  /** Returns the first result with as many threads as this one whose cell passes the test. */
  Optional<Result> beside(Result result, Predicate<Cell> test) {
    return results.stream()
        .filter(
            other -> other.cell().threads() == result.cell().threads() && test.test(other.cell()))
        .findFirst();
  }

  /** Returns the same structure under the baseline, or else under its first reclaimer. */
  Result baseline(Result result) {
    Predicate<Cell> same = cell -> cell.structure().equals(result.cell().structure());
    return beside(result, same.and(cell -> cell.reclaimer().equals(Cell.NONE)))
        .or(() -> beside(result, same))
        .orElse(result);
  }

  /** Returns, for a reclaimer that shared its JVM, the same cell with a JVM to itself. */
  Optional<Result> alone(Result result) {
    Cell shared = result.cell();
    return beside(
        result,
        cell ->
            !shared.togetherWith().isEmpty()
                && cell.togetherWith().isEmpty()
                && cell.structure().equals(shared.structure())
                && cell.reclaimer().equals(shared.reclaimer())
                && cell.settings().equals(shared.settings()));
  }

  private static String title(Result result) {
    Cell cell = result.cell();
    String kind = cell.kind() == null ? "structure" : cell.kind().replace('-', ' ');
    if (result.figures() instanceof Stall stall) {
      return "Stall%s: %s, %s, %s"
          .formatted(
              stall.parkedIn() == null ? "" : " in one " + stall.parkedIn(),
              kind,
              workload(cell),
              Units.plural(cell.threads(), "other thread"));
    }
    return "Throughput: " + kind + ", " + workload(cell);
  }
}
