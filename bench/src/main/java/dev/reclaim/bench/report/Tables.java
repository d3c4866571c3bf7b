package dev.reclaim.bench.report;

import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.result.Comparison;
import dev.reclaim.bench.result.Cost;
import dev.reclaim.bench.result.Findings;
import dev.reclaim.bench.result.Latency;
import dev.reclaim.bench.result.Ratio;
import dev.reclaim.bench.result.Result;
import dev.reclaim.bench.result.Section;
import dev.reclaim.bench.result.Stall;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns that the terminal and the page show. */
final class Tables {
  static final String THREADS = "threads";

  static final String BASELINE =
      "The baseline, immediate, protects nothing and reuses a node as soon as its operation ends, which is safe only on one thread or without updates.";

  /** Eight huge pages. */
  private static final long WEIGHABLE_BYTES = 16 << 20;

  private Tables() {}

  /** Returns those of a section's tables that have something to show. */
  static List<Table<Result>> of(Section section) {
    Stream<Table<Result>> tables =
        section.isStall()
            ? Stream.of(garbage(section), bystanders(section))
            : Stream.of(speed(section), costs(section), memory(section));
    return tables.filter(Table::hasFigures).toList();
  }

  static Table<Findings.Answer> of(Findings findings) {
    return new Table<>(findings.answers())
        .text("question", Findings.Answer::question)
        .text("the paper", answer -> Objects.requireNonNullElse(answer.paper(), ""))
        .text("here", Findings.Answer::here)
        .note(findings.departures() != null, String.valueOf(findings.departures()));
  }

  private static Table<Result> speed(Section section) {
    Table<Result> table =
        namesAndThreads(section)
            .number("Mops/s", result -> Units.millions(result.figures().opsPerSecond()))
            .number("spread", result -> spread(comparison(result)));
    List<Ratio> ratios = new ArrayList<>();
    for (Section.Reference reference : section.references()) {
      table.number("vs " + reference.name(), result -> ratio(result, reference, ratios));
    }
    return table
        .note(
            ratios.stream().anyMatch(Ratio::hasInterval),
            "A ratio is followed by its "
                + Math.round(100 * Ratio.CONFIDENCE)
                + "% confidence interval. ~ marks one that includes 1: the two cannot be told apart.")
        .note(
            ratios.stream().anyMatch(ratio -> !ratio.hasInterval()),
            "One fork gives a ratio no interval, so a small difference may be noise.")
        .note(section.has(Cell.IMMEDIATE), BASELINE)
        .note(
            section.has(Cell.NONE),
            "none never frees. Under updates it keeps touching fresh memory and can lose to a scheme that reuses nodes, so a ratio to it is no measure of overhead.");
  }

  private static String ratio(Result result, Section.Reference reference, List<Ratio> shown) {
    Result other = reference.of(result).orElse(null);
    if (other == null || other.equals(result)) {
      return other == null ? Units.ABSENT : "1";
    }
    Ratio ratio = Ratio.of(result.figures(), other.figures());
    shown.add(ratio);
    return Units.ratio(ratio);
  }

  private static Table<Result> costs(Section section) {
    Map<Result, Cost> costs = new LinkedHashMap<>();
    section
        .results()
        .forEach(result -> Cost.of(result, section).ifPresent(cost -> costs.put(result, cost)));
    Function<Result, Cost> of = result -> Objects.requireNonNull(costs.get(result));
    return namesAndThreads(new Section(List.copyOf(costs.keySet()), section.run()))
        .number("ns over the baseline", result -> nanos(of.apply(result).total()))
        .number("protection", result -> nanos(of.apply(result).protection()))
        .number("reclamation", result -> nanos(of.apply(result).reclamation()))
        .note(
            costs.values().stream().anyMatch(cost -> cost.protection() == null),
            "Add the mix 0:0:100 to the run to tell the cost of protection from that of reclamation.")
        .note(
            costs.values().stream().anyMatch(cost -> cost.reclamation() != null),
            "Protection is what the scheme adds to gets alone, and reclamation is the rest.")
        .note(
            costs.values().stream()
                .flatMap(cost -> Stream.of(cost.total(), cost.reclamation()))
                .anyMatch(part -> part != null && part.value() < 0),
            "A scheme never does less work than the baseline. A cost below zero is noise if it has a ~, and otherwise a luckier layout of code or nodes that outweighs that work.");
  }

  private static String nanos(Cost.@Nullable Nanos time) {
    if (time == null) {
      return Units.ABSENT;
    }
    String value = Units.decimal(time.value(), 1);
    return Double.isFinite(time.margin())
        ? (Math.abs(time.value()) > time.margin() ? "" : "~")
            + value
            + " +-"
            + Units.decimal(time.margin(), 1)
        : value;
  }

  private static Table<Result> memory(Section section) {
    return addLatency(
        addPeaks(namesAndThreads(section))
            .number(
                "payload/key", result -> Units.decimal(comparison(result).payloadBytesPerKey(), 1))
            .number("bytes/key", result -> Units.decimal(comparison(result).bytesPerKey(), 1))
            .number(
                "resident/key",
                result -> Units.decimal(comparison(result).residentBytesPerKey(), 1))
            .number("whole JVM", result -> Units.bytes(comparison(result).residentBytes()))
            .number("heap B/op", result -> Units.decimal(comparison(result).heapBytesPerOp(), 3))
            .note(
                section.results().stream().anyMatch(Tables::isTooSmallToWeigh),
                "Memory is resident in whole pages, which may be huge, so resident/key is rough for so few keys."));
  }

  private static boolean isTooSmallToWeigh(Result result) {
    Double perKey = comparison(result).residentBytesPerKey();
    return perKey != null && perKey * result.cell().keys() < WEIGHABLE_BYTES;
  }

  private static Table<Result> garbage(Section section) {
    return addPeaks(names(section))
        .number("bound", Tables::bound)
        .number("bound in bytes", result -> Units.bytes(stall(result).boundBytes()))
        .number("drain", result -> drain(stall(result)))
        .number("final", result -> Units.count(stall(result).finalUnreclaimed()))
        .text("note", result -> note(stall(result)));
  }

  private static Table<Result> bystanders(Section section) {
    return addLatency(
        names(section)
            .number("Mops/s before", result -> Units.millions(result.figures().opsPerSecond()))
            .number("during", result -> Units.millions(stall(result).opsPerSecondDuringStall()))
            .number("ratio", result -> slowdown(stall(result))));
  }

  private static Table<Result> addPeaks(Table<Result> table) {
    return table
        .number("peak unreclaimed", result -> Units.count(result.figures().peakUnreclaimed()))
        .number("in bytes", result -> Units.bytes(result.figures().peakUnreclaimedBytes()));
  }

  private static Table<Result> namesAndThreads(Section section) {
    return names(section).number(THREADS, result -> Integer.toString(result.cell().threads()));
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
    boolean over =
        exceeds(stall.peakUnreclaimed(), stall.bound())
            || exceeds(stall.peakUnreclaimedBytes(), stall.boundBytes());
    String overBound = over ? "OVER ITS BOUND " : "";
    Double exhaustedAt = stall.exhaustedAtSeconds();
    String exhausted =
        exhaustedAt == null ? "" : "pool exhausted at " + Units.decimal(exhaustedAt, 2) + " s";
    return (overBound + exhausted).strip();
  }

  private static boolean exceeds(@Nullable Long peak, @Nullable Long bound) {
    return peak != null && bound != null && peak > bound;
  }
}
