package dev.reclaim.bench.report;

import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.result.Ratio;
import dev.reclaim.bench.result.Result;
import dev.reclaim.bench.result.Run;
import dev.reclaim.bench.result.Section;
import dev.reclaim.bench.result.Stall;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts the outcome of a run into a few sentences. */
final class Summary {
  private static final int MAX_SECTIONS = 3;
  private static final int MAX_NAMES = 4;

  private Summary() {}

  /** Returns a short paragraph for each of the first comparisons, and for the first stall study. */
  static List<String> of(Run run) {
    List<Section> sections = Section.of(run);
    return Stream.concat(
            sections.stream()
                .filter(section -> !section.isStall())
                .flatMap(Summary::speed)
                .limit(MAX_SECTIONS),
            sections.stream().filter(Section::isStall).flatMap(Summary::garbage).limit(1))
        .toList();
  }

  /** Ranks the cells with the most threads. The yardsticks are not for use, so they cannot win. */
  private static Stream<String> speed(Section section) {
    int threads =
        section.results().stream().mapToInt(result -> result.cell().threads()).max().orElseThrow();
    List<Result> ranked =
        section.results().stream()
            .filter(result -> result.cell().threads() == threads)
            .filter(result -> result.cell().reclaims() || result.cell().reclaimer().equals(Cell.GC))
            .sorted(Comparator.comparingDouble(result -> -result.figures().opsPerSecond()))
            .toList();
    if (ranked.size() < 2) {
      return Stream.empty();
    }
    Result best = ranked.get(0);
    List<Result> rest = ranked.subList(1, ranked.size());
    Function<Result, Ratio> lead = other -> Ratio.of(best.figures(), other.figures());
    StringBuilder text =
        new StringBuilder(
            "Fastest on " + Units.plural(threads, "thread") + " (" + subject(section) + "): ");
    text.append(Titles.among(section, best))
        .append(", at ")
        .append(Units.millions(best.figures().opsPerSecond()))
        .append(" Mops/s");
    rest.stream()
        .filter(other -> lead.apply(other).isDifferent())
        .max(Comparator.comparing(other -> other.cell().reclaimer().equals(Cell.GC)))
        .ifPresent(
            other ->
                text.append(", ")
                    .append(Units.decimal(lead.apply(other).value(), 2))
                    .append(" times ")
                    .append(Titles.among(section, other)));
    text.append('.');
    List<Result> close = rest.stream().filter(other -> !lead.apply(other).isDifferent()).toList();
    if (rest.stream().noneMatch(other -> lead.apply(other).hasInterval())) {
      text.append(" With one fork, it is not known whether that lead is real.");
    } else if (!close.isEmpty()) {
      text.append(" Too close to call: ").append(names(section, close)).append('.');
    }
    boolean stalls = section.run().stream().anyMatch(result -> result.figures() instanceof Stall);
    List<Result> byGarbage = byGarbage(ranked);
    if (!stalls && byGarbage.size() > 1 && peak(byGarbage.get(byGarbage.size() - 1)) > 0) {
      text.append(" Least garbage: ").append(withPeak(section, byGarbage.get(0))).append('.');
    }
    return Stream.of(text.toString());
  }

  private static Stream<String> garbage(Section section) {
    List<Result> ranked = byGarbage(section.results());
    if (ranked.isEmpty()) {
      return Stream.empty();
    }
    String text =
        "Least garbage through a stall ("
            + subject(section)
            + "): "
            + withPeak(section, ranked.get(0))
            + ".";
    Result most = ranked.get(ranked.size() - 1);
    if (ranked.size() > 1) {
      text +=
          " Most: "
              + withPeak(section, most)
              + (Tables.stall(most).bound() == null ? " and no bound." : ".");
    }
    return Stream.of(text);
  }

  private static String subject(Section section) {
    Cell first = section.results().get(0).cell();
    boolean oneStructure =
        section.results().stream()
            .allMatch(result -> result.cell().structure().equals(first.structure()));
    return (oneStructure ? first.structure() + ", " : "") + Titles.workload(first);
  }

  private static List<Result> byGarbage(List<Result> results) {
    return results.stream()
        .filter(result -> result.figures().peakUnreclaimed() != null)
        .sorted(Comparator.comparingLong(Summary::peak))
        .toList();
  }

  private static long peak(Result result) {
    return Objects.requireNonNull(result.figures().peakUnreclaimed());
  }

  private static String withPeak(Section section, Result result) {
    Long bytes = result.figures().peakUnreclaimedBytes();
    return Titles.among(section, result)
        + ", with at most "
        + Units.count(peak(result))
        + " nodes"
        + (bytes == null ? "" : " (" + Units.bytes(bytes) + ")");
  }

  private static String names(Section section, List<Result> results) {
    String first =
        results.stream()
            .limit(MAX_NAMES)
            .map(result -> Titles.among(section, result))
            .collect(Collectors.joining(", "));
    return first
        + (results.size() > MAX_NAMES ? " and " + (results.size() - MAX_NAMES) + " more" : "");
  }
}
