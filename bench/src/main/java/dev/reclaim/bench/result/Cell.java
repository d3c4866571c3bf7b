package dev.reclaim.bench.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What was measured: one structure under one reclaimer and one workload.
 *
 * @param settings those of the reclaimer's that were given
 * @param togetherWith the other reclaimers that the same JVM used
 * @param kind the family of structures that can be compared with this one
 */
public record Cell(
    String structure,
    String reclaimer,
    Map<String, Long> settings,
    List<String> togetherWith,
    @Nullable String kind,
    int threads,
    long keys,
    @Nullable String mix,
    @Nullable String distribution,
    @Nullable Integer scanLength) {
  /** The reclaimer that never frees. */
  public static final String NONE = "none";

  /** What stands for the reclaimer of an on-heap peer. */
  public static final String GC = "gc";

  /** Checks what a file may have got wrong. */
  public Cell {
    Fields.required("structure", structure);
    Fields.required("reclaimer", reclaimer);
    Fields.atLeast("threads", threads, 1);
    Fields.atLeast("keys", (double) keys, 0);
    settings = Fields.sorted(settings);
    togetherWith = Fields.list(togetherWith);
  }

  /** Returns the reclaimer with its settings, as tables and charts name it. */
  public String scheme() {
    return reclaimer
        + (settings.isEmpty() ? "" : " " + Fields.pairs(settings))
        + (togetherWith.isEmpty() ? "" : " (with " + String.join(", ", togetherWith) + ")");
  }
}
