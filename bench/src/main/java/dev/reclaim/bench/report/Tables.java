package dev.reclaim.bench.report;

import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.result.Comparison;
import dev.reclaim.bench.result.Latency;
import dev.reclaim.bench.result.Ratio;
import dev.reclaim.bench.result.Result;
import dev.reclaim.bench.result.Stall;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/** The columns that the terminal and the page show. */
final class Tables {
  private Tables() {}

  static Table<Result> comparison(Section section) {
    Table<Result> table =
        names(section)
            .number("threads", result -> Integer.toString(result.cell().threads()))
            .number("Mops/s", result -> Units.millions(result.figures().opsPerSecond()))
            .number("spread", result -> spread(comparison(result)));
    addRatios(table, section);
    table
        .number("peak unreclaimed", result -> Units.count(result.figures().peakUnreclaimed()))
        .number("bytes/key", result -> Units.decimal(comparison(result).bytesPerKey(), 1))
        .number("heap B/op", result -> Units.decimal(comparison(result).heapBytesPerOp(), 3));
    return addLatency(table);
  }

  static Table<Result> stall(Section section) {
    Table<Result> table =
        names(section)
            .number("peak unreclaimed", result -> Units.count(result.figures().peakUnreclaimed()))
            .number("bound", Tables::bound)
            .number("Mops/s before", result -> Units.millions(result.figures().opsPerSecond()))
            .number("during", result -> Units.millions(stall(result).opsPerSecondDuringStall()))
            .number("ratio", result -> slowdown(stall(result)));
    return addLatency(table)
        .number("drain", result -> drain(stall(result)))
        .number("final", result -> Units.count(stall(result).finalUnreclaimed()))
        .text("note", result -> note(stall(result)));
  }

  static Table<Result> names(Section section) {
    return new Table<>(section.results())
        .text("structure", Tables::structure)
        .text("reclaimer", result -> result.cell().scheme());
  }

  static Stall stall(Result result) {
    return (Stall) result.figures();
  }

  private static Comparison comparison(Result result) {
    return (Comparison) result.figures();
  }

  private static String structure(Result result) {
    return result.cell().structure()
        + (result.variant() == null ? "" : " (" + result.variant() + ")");
  }

  /** Compares with the baseline and with a peer, or, if the run has neither, with the first row. */
  private static void addRatios(Table<Result> table, Section section) {
    List<Cell> cells = section.results().stream().map(Result::cell).toList();
    Predicate<Cell> baseline = cell -> cell.reclaimer().equals(Cell.NONE);
    Optional<String> peer =
        cells.stream()
            .filter(cell -> cell.reclaimer().equals(Cell.GC))
            .map(Cell::structure)
            .findFirst();
    table.number(
        "vs " + Cell.NONE,
        result -> ratio(result, Optional.of(section.baseline(result)).filter(of(baseline))));
    table.number("vs alone", result -> ratio(result, section.alone(result)));
    if (peer.isPresent()) {
      Predicate<Cell> isPeer = cell -> cell.structure().equals(peer.get());
      table.number("vs " + peer.get(), result -> ratio(result, section.beside(result, isPeer)));
    }
    table.number("vs first", result -> ratio(result, section.beside(result, cell -> true)));
  }

  private static Predicate<Result> of(Predicate<Cell> test) {
    return result -> test.test(result.cell());
  }

  private static String ratio(Result result, Optional<Result> reference) {
    return reference
        .map(
            other ->
                other.equals(result) ? "1" : describe(Ratio.of(result.figures(), other.figures())))
        .orElse(Units.ABSENT);
  }

  private static String describe(Ratio ratio) {
    String value = Units.decimal(ratio.value(), ratio.value() < 0.1 ? 3 : 2);
    return ratio.hasInterval()
        ? (ratio.isDifferent() ? "" : "~") + value + " +-" + Units.percent(ratio.margin())
        : value;
  }

  /** Half the distance from the slowest fork to the fastest, as a share of the mean. */
  private static String spread(Comparison figures) {
    Comparison.Spread spread = figures.spread();
    if (spread == null || spread.forks().size() == 1 || figures.opsPerSecond() == 0) {
      return Units.ABSENT;
    }
    return "+-"
        + Units.decimal(50 * (spread.max() - spread.min()) / figures.opsPerSecond(), 1)
        + "%";
  }

  private static Table<Result> addLatency(Table<Result> table) {
    return table
        .number("p50", result -> latency(result, Latency::p50))
        .number("p99", result -> latency(result, Latency::p99))
        .number("p99.9", result -> latency(result, Latency::p999))
        .number("max", result -> latency(result, Latency::max));
  }

  private static String latency(Result result, ToLongFunction<Latency> percentile) {
    Latency latency = result.figures().latencyNanos();
    return latency == null ? Units.ABSENT : Units.nanos((double) percentile.applyAsLong(latency));
  }

  private static String bound(Result result) {
    Stall stall = stall(result);
    return stall.bound() == null && stall.peakUnreclaimed() != null
        ? "unbounded"
        : Units.count(stall.bound());
  }

  private static String slowdown(Stall stall) {
    return Units.decimal(stall.opsPerSecondDuringStall() / stall.opsPerSecond(), 2);
  }

  private static String drain(Stall stall) {
    if (stall.drainSeconds() != null) {
      return Units.nanos(stall.drainSeconds() * 1e9);
    }
    return stall.peakUnreclaimed() == null || stall.stalls().isEmpty() ? Units.ABSENT : "not yet";
  }

  private static String note(Stall stall) {
    Long peak = stall.peakUnreclaimed();
    Long bound = stall.bound();
    String overBound = peak != null && bound != null && peak > bound ? "OVER ITS BOUND " : "";
    Double exhaustedAt = stall.exhaustedAtSeconds();
    String exhausted =
        exhaustedAt == null ? "" : "pool exhausted at " + Units.decimal(exhaustedAt, 2) + " s";
    return (overBound + exhausted).strip();
  }
}
