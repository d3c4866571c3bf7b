package dev.reclaim.bench.result;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What was measured: one structure under one reclaimer and one workload.
 *
 * @param settings those of the reclaimer's that were given
 * @param kind the family of structures that can be compared with this one
 */
public record Cell(
    String structure,
    String reclaimer,
    Map<String, Long> settings,
    @Nullable String kind,
    int threads,
    long keys,
    @Nullable String mix,
    @Nullable String distribution,
    @Nullable Integer scanLength) {
  /** The reclaimer that never frees. */
  public static final String BASELINE = "none";

  /** What stands for the reclaimer of an on-heap peer. */
  public static final String GC = "gc";

  /** Checks what a file may have got wrong. */
  public Cell {
    Fields.required("structure", structure);
    Fields.required("reclaimer", reclaimer);
    Fields.atLeast("threads", threads, 1);
    Fields.atLeast("keys", keys, 0);
    settings = Fields.sorted(settings);
  }

  /** Returns the reclaimer with its settings, as tables and charts name it. */
  public String scheme() {
    return settings.isEmpty() ? reclaimer : reclaimer + " " + Fields.pairs(settings);
  }
}
