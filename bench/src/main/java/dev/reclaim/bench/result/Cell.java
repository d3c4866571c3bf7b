package dev.reclaim.bench.result;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What was measured: one structure under one reclaimer and one workload.
 *
 * @param settings those of the reclaimer's that were given
 * @param togetherWith the other reclaimers that the same JVM used
 * @param kind the family of structures that can be compared with this one
 * @param workload the name of a YCSB workload
 * @param batch the keys in each get, if more than one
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
    @Nullable Integer scanLength,
    @Nullable String workload,
    @Nullable Integer batch,
    @Nullable String keyBytes,
    @Nullable String valueBytes,
    @Nullable String keyFormat) {
  /** The reclaimer that never frees. */
  public static final String NONE = "none";

  /** The baseline, which protects nothing and reuses nodes at once. */
  public static final String IMMEDIATE = "immediate";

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
    kind = Fields.keyword(kind);
    mix = Fields.keyword(mix);
    distribution = Fields.keyword(distribution);
    workload = Fields.keyword(workload);
    keyFormat = Fields.keyword(keyFormat);
  }

  /** Tells whether the reclaimer is a real one, and neither a yardstick nor the collector. */
  public boolean reclaims() {
    return !List.of(NONE, IMMEDIATE, GC).contains(reclaimer);
  }

  /** Tells whether the two ran the same workload, whatever their threads. */
  public boolean sharesWorkloadWith(Cell other) {
    return Objects.equals(mix, other.mix)
        && Objects.equals(scanLength, other.scanLength)
        && sharesKeysWith(other);
  }

  /** Tells whether the two had the same entries and chose among them alike, whatever their mix. */
  public boolean sharesKeysWith(Cell other) {
    return keyTraits().equals(other.keyTraits());
  }

  private List<?> keyTraits() {
    return Arrays.asList(
        kind, keys, distribution, workload, batch, keyBytes, valueBytes, keyFormat);
  }

  /** Tells whether the mix is known to consist of gets and scans. */
  public boolean onlyReads() {
    return mix != null && mix.matches("0:0:[0-9]+(:[0-9]+)?");
  }

  /** Returns the reclaimer with its settings, as tables and charts name it. */
  public String scheme() {
    return reclaimer
        + (settings.isEmpty() ? "" : " " + Fields.pairs(settings))
        + (togetherWith.isEmpty() ? "" : " (with " + String.join(", ", togetherWith) + ")");
  }
}
