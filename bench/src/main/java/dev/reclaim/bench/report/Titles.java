package dev.reclaim.bench.report;

import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.result.Result;
import dev.reclaim.bench.result.Section;
import dev.reclaim.bench.result.Stall;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Names workloads and cells. */
final class Titles {
  private Titles() {}

  static String of(Section section) {
    Result result = section.results().get(0);
    Cell cell = result.cell();
    String subject =
        (cell.kind() == null ? "structure" : cell.kind().replace('-', ' ')) + ", " + workload(cell);
    if (!(result.figures() instanceof Stall stall)) {
      return "Throughput: " + subject;
    }
    int stalled = Objects.requireNonNullElse(stall.stalledThreads(), 1);
    String operation =
        stall.parkedIn() == null ? "operation" : stall.parkedIn().replace("scan", "slow scan");
    return "Stall in %s: %s, %s"
        .formatted(
            stalled == 1 ? "one " + operation : Units.plural(stalled, operation),
            subject,
            Units.plural(cell.threads(), "other thread"));
  }

  /** Describes a cell's workload, but for its threads. */
  static String workload(Cell cell) {
    String kind = String.valueOf(cell.kind());
    if (kind.equals("shared-word")) {
      return "acquire, read and release";
    }
    boolean queue = kind.endsWith("queue");
    boolean blocks = kind.equals("allocator");
    List<String> parts = new ArrayList<>();
    parts.add(
        Units.plural(cell.keys(), queue ? "value" : blocks ? "block" : "key")
            + (cell.keyBytes() == null ? "" : " of " + cell.keyBytes() + " B")
            + ("url".equals(cell.keyFormat()) ? " (URLs)" : ""));
    if (cell.valueBytes() != null) {
      parts.add((blocks ? "lengths of " : "values of ") + cell.valueBytes() + " B");
    }
    if (cell.workload() != null) {
      parts.add(cell.workload());
    } else if (cell.mix() != null && !blocks) {
      int shares = cell.mix().split(":", -1).length;
      parts.add(
          (queue ? "push:pop:peek" : "insert:remove:get")
              + (shares > 3 ? ":scan" : "")
              + (shares > 4 ? ":put " : " ")
              + cell.mix());
    }
    if (cell.scanLength() != null) {
      parts.add((cell.workload() == null ? "scans of " : "scans of up to ") + cell.scanLength());
    }
    if (cell.batch() != null) {
      parts.add("batches of " + cell.batch());
    }
    if (cell.distribution() != null && cell.workload() == null) {
      parts.add(cell.distribution());
    }
    return String.join(", ", parts);
  }

  /** Names a result by no more than tells it from the others of its section. */
  static String among(Section section, Result result) {
    Cell cell = result.cell();
    if (cell.reclaimer().equals(Cell.GC)) {
      return cell.structure();
    }
    boolean alone =
        section.results().stream()
            .allMatch(other -> other.cell().structure().equals(cell.structure()));
    return alone ? cell.scheme() : cell.structure() + " under " + cell.scheme();
  }
}
