package dev.reclaim.bench.report;

import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.result.Failure;
import dev.reclaim.bench.result.Findings;
import dev.reclaim.bench.result.Machine;
import dev.reclaim.bench.result.Result;
import dev.reclaim.bench.result.Run;
import dev.reclaim.bench.result.Section;
import dev.reclaim.bench.result.Stall;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Shows a run in the terminal, in ASCII but for users' own names. */
public final class TextReport {
  private static final int TIMELINE_WIDTH = 60;
  private static final int NOTE_WIDTH = 110;

  /** One mark for each power of ten. */
  private static final String HEIGHTS = "_.-:=+*#@";

  private static final String LEGEND =
      "  Nodes from: _ 0  . 10  - 100  : 1k  = 10k  + 100k  * 1M  # 10M  @ 100M."
          + " Brackets enclose a stall.\n";

  private TextReport() {}

  /** Returns the run's tables and failures. */
  public static String of(Run run) {
    StringBuilder text =
        new StringBuilder("\n").append(printable(describe(run.machine()))).append('\n');
    for (Section section : Section.of(run)) {
      text.append('\n').append(printable(Titles.of(section))).append('\n');
      text.append(Tables.of(section).stream().map(Table::toText).collect(Collectors.joining("\n")));
      if (section.isStall() && section.results().stream().anyMatch(TextReport::hasTimeline)) {
        Table<Result> timelines =
            Tables.names(section).text("unreclaimed nodes over time", TextReport::timeline);
        text.append('\n').append(timelines.toText()).append(LEGEND);
      }
    }
    Findings findings = run.experiment();
    if (findings != null) {
      text.append('\n')
          .append(printable(findings.subject()))
          .append('\n')
          .append(Tables.of(findings).toText());
    }
    if (!run.failures().isEmpty()) {
      text.append('\n');
      run.failures().forEach(failure -> text.append(describe(failure)).append('\n'));
    }
    return text.toString();
  }

  /** Names a cell in one line. */
  public static String describe(Cell cell) {
    return printable(
        "%s under %s, %s, %s"
            .formatted(
                cell.structure(),
                cell.scheme(),
                Units.plural(cell.threads(), "thread"),
                Titles.workload(cell)));
  }

  /** Names in one line some cells that share a workload. */
  public static String describe(List<Cell> cells) {
    if (cells.size() == 1) {
      return describe(cells.get(0));
    }
    Cell first = cells.get(0);
    String structures =
        cells.stream().map(Cell::structure).distinct().collect(Collectors.joining(", "));
    return printable(
        "%s cells of %s, %s, %s"
            .formatted(
                Integer.toString(cells.size()),
                structures,
                Units.plural(first.threads(), "thread"),
                Titles.workload(first)));
  }

  /** Puts a failure in one line. */
  public static String describe(Failure failure) {
    return "FAILED " + describe(failure.cell()) + ": " + printable(failure.error());
  }

  /** Keeps a name from a file or a plug-in from breaking the line or steering the terminal. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ");
  }

  /** Breaks a paragraph into indented lines. */
  static String wrap(String paragraph) {
    return printable(paragraph).replaceAll("(.{1," + NOTE_WIDTH + "})(?: +|$)", "  $1\n");
  }

  static String describe(Machine machine) {
    Long memory = machine.memoryBytes();
    Integer cores = machine.cores();
    String known =
        Stream.of(
                machine.cpu(),
                cores == null ? null : Units.plural(cores, "core"),
                memory == null ? null : Units.decimal(memory / 0x1p30, 0) + " GiB",
                machine.os(),
                machine.jvm())
            .filter(Objects::nonNull)
            .collect(Collectors.joining(", "));
    return known.isEmpty() ? "Unknown machine" : known;
  }

  private static boolean hasTimeline(Result result) {
    return Tables.stall(result).timeline().stream().anyMatch(point -> point.unreclaimed() != null);
  }

  private static String timeline(Result result) {
    if (!hasTimeline(result)) {
      return "";
    }
    Stall stall = Tables.stall(result);
    List<Stall.Sample> samples = stall.timeline();
    int width = Math.min(TIMELINE_WIDTH, samples.size());
    StringBuilder line = new StringBuilder();
    boolean stalled = false;
    for (int column = 0; column < width; column++) {
      List<Stall.Sample> shown =
          samples.subList(column * samples.size() / width, (column + 1) * samples.size() / width);
      if (stalled != isStalled(stall, shown.get(shown.size() - 1).seconds())) {
        stalled = !stalled;
        line.append(stalled ? '[' : ']');
      }
      long peak =
          shown.stream()
              .mapToLong(sample -> Objects.requireNonNullElse(sample.unreclaimed(), 0L))
              .max()
              .orElseThrow();
      line.append(HEIGHTS.charAt(Math.min(HEIGHTS.length(), Long.toString(peak).length()) - 1));
    }
    return line.append(stalled ? "]" : "").toString();
  }

  private static boolean isStalled(Stall stall, double seconds) {
    return stall.stalls().stream().anyMatch(one -> one.start() < seconds && seconds <= one.end());
  }
}
