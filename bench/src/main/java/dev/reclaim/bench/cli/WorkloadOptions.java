package dev.reclaim.bench.cli;

import dev.reclaim.bench.run.Plan;
import dev.reclaim.bench.workload.Distribution;
import dev.reclaim.bench.workload.KeyFormat;
import dev.reclaim.bench.workload.Kind;
import dev.reclaim.bench.workload.Lengths;
import dev.reclaim.bench.workload.Mix;
import dev.reclaim.bench.workload.Payload;
import dev.reclaim.bench.workload.Workload;
import dev.reclaim.bench.workload.Ycsb;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what the measured threads do. */
@SuppressWarnings("NullAway.Init") // Picocli assigns the fields.
final class WorkloadOptions {
  private static final int MAX_THREADS = 4096;
  private static final int MAX_BATCH = 4096;
  private static final int MAX_KEY_BYTES = 1024;
  private static final int MAX_VALUE_BYTES = 1 << 26;

  private static final Mix MIX = Mix.parse("20:20:60");
  private static final Lengths KEY_BYTES = new Lengths(24, 24);
  private static final Lengths URL_BYTES = new Lengths(100, 100);
  private static final Lengths VALUE_BYTES = new Lengths(100, 100);

  /** A mix with its distribution, and the name that stands for the two if there is one. */
  private record Access(Mix mix, Distribution distribution, @Nullable Ycsb ycsb) {}

  @Option(
      names = "--threads",
      split = ",",
      paramLabel = "N",
      defaultValue = "2",
      description = "Working threads. Default: ${DEFAULT-VALUE}.")
  private List<Long> threadCounts;

  @Option(
      names = "--keys",
      split = ",",
      paramLabel = "SIZE",
      defaultValue = "10k",
      description = "Steady number of entries, such as 1k,1M. Default: ${DEFAULT-VALUE}.")
  private List<Long> sizes;

  @Option(
      names = "--mix",
      split = ",",
      paramLabel = "MIX",
      description =
          "Percent of insert:remove:get[:scan[:put]], or of push:pop:peek. 100:0:0 times a fill from empty, and 0:100:0 emptying. Default: 20:20:60.")
  private @Nullable List<Mix> mixes;

  @Option(
      names = "--distribution",
      split = ",",
      paramLabel = "NAME",
      description = "Of keys: ${COMPLETION-CANDIDATES}. Default: uniform.")
  private @Nullable List<Distribution> distributions;

  @Option(
      names = "--workload",
      split = ",",
      paramLabel = "NAME",
      description = "In place of a mix and a distribution: ${COMPLETION-CANDIDATES}.")
  private @Nullable List<Ycsb> named;

  @Option(
      names = "--scan-length",
      paramLabel = "N",
      defaultValue = "100",
      description = "Entries that a scan visits. Default: ${DEFAULT-VALUE}.")
  private long scanLength;

  @Option(
      names = "--batch",
      split = ",",
      paramLabel = "N",
      defaultValue = "1",
      description = "Keys that one get looks up, with the mix 0:0:100. Default: ${DEFAULT-VALUE}.")
  private List<Long> batches;

  @Option(
      names = "--key-bytes",
      split = ",",
      paramLabel = "SIZE[-SIZE]",
      description = "Length of a byte map's keys, or a range. Default: 24, or 100 for URLs.")
  private @Nullable List<Lengths> keyBytes;

  @Option(
      names = "--value-bytes",
      split = ",",
      paramLabel = "SIZE[-SIZE]",
      description = "Length of a byte map's values or of blocks, or a range. Default: 100.")
  private @Nullable List<Lengths> valueBytes;

  @Option(
      names = "--key-format",
      paramLabel = "NAME",
      description = "Of a byte map's keys: ${COMPLETION-CANDIDATES}. Default: prefixed.")
  private @Nullable KeyFormat keyFormat;

  /** Returns every combination of the options, for structures of these kinds. */
  List<Workload> workloads(List<Kind> kinds) {
    int length = (int) Quantities.inRange("--scan-length", scanLength, 1, Plan.MAX_CAPACITY);
    List<Workload> workloads = new ArrayList<>();
    for (long keys : sizes) {
      Quantities.inRange("--keys", keys, 1, Plan.MAX_CAPACITY);
      for (Payload payload : payloads(kinds)) {
        for (Access access : accesses()) {
          for (long size : batches) {
            int batch = (int) Quantities.inRange("--batch", size, 1, MAX_BATCH);
            for (long count : threadCounts) {
              int threads = (int) Quantities.inRange("--threads", count, 1, MAX_THREADS);
              workloads.add(
                  new Workload(
                      threads,
                      keys,
                      access.mix,
                      access.distribution,
                      length,
                      access.ycsb,
                      batch,
                      payload));
            }
          }
        }
      }
    }
    return workloads;
  }

  private List<Access> accesses() {
    if (named != null) {
      if (mixes != null || distributions != null) {
        throw new IllegalArgumentException(
            "--workload sets the mix and the distribution, so leave out --mix and --distribution");
      }
      return named.stream().map(ycsb -> new Access(ycsb.mix(), Distribution.ZIPF, ycsb)).toList();
    }
    List<Access> accesses = new ArrayList<>();
    for (Mix mix : Objects.requireNonNullElse(mixes, List.of(MIX))) {
      for (Distribution distribution :
          Objects.requireNonNullElse(distributions, List.of(Distribution.UNIFORM))) {
        accesses.add(new Access(mix, distribution, null));
      }
    }
    return accesses;
  }

  private List<Payload> payloads(List<Kind> kinds) {
    if ((keyBytes != null || keyFormat != null)
        && kinds.stream().noneMatch(kind -> kind.hasPayload() && kind.isCollection())) {
      throw new IllegalArgumentException(
          "--key-bytes and --key-format are for byte maps, and --structure names none");
    }
    if (valueBytes != null && kinds.stream().noneMatch(Kind::hasPayload)) {
      throw new IllegalArgumentException(
          "--value-bytes is for byte maps and allocators, and --structure names none");
    }
    KeyFormat format = Objects.requireNonNullElse(keyFormat, KeyFormat.PREFIXED);
    List<Payload> payloads = new ArrayList<>();
    for (Lengths key :
        Objects.requireNonNullElse(
            keyBytes, List.of(format == KeyFormat.URL ? URL_BYTES : KEY_BYTES))) {
      check("--key-bytes", key, format.shortest(), MAX_KEY_BYTES);
      for (Lengths value : Objects.requireNonNullElse(valueBytes, List.of(VALUE_BYTES))) {
        check("--value-bytes", value, Payload.MIN_BYTES, MAX_VALUE_BYTES);
        payloads.add(new Payload(key, value, format));
      }
    }
    return payloads;
  }

  private static void check(String option, Lengths lengths, int least, int most) {
    Quantities.inRange(option, lengths.least(), least, most);
    Quantities.inRange(option, lengths.most(), least, most);
  }
}
