package dev.reclaim.bench.cli;

import dev.reclaim.bench.catalog.Catalog.ReclaimerEntry;
import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.run.Plan.Configured;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "compare",
    description = "Measures throughput, latency and memory for every combination of the options.")
@SuppressWarnings("NullAway.Init") // Picocli assigns the fields.
final class CompareCommand extends MeasureCommand {
  private static final int MAX_FORKS = 1000;
  private static final Duration TIME_LIMIT = Duration.ofMinutes(5);

  @Option(
      names = "--time",
      paramLabel = "TIME",
      defaultValue = "600ms",
      description = "Measured time in each JVM. Default: ${DEFAULT-VALUE}.")
  private Duration time;

  @Option(
      names = "--forks",
      paramLabel = "N",
      defaultValue = "4",
      description = "JVMs for each cell. Default: ${DEFAULT-VALUE}.")
  private long forks;

  @Option(
      names = "--slice",
      paramLabel = "TIME",
      defaultValue = "20ms",
      description = "Measured time in one turn of a JVM. Default: ${DEFAULT-VALUE}.")
  private Duration slice;

  @Option(
      names = "--precision",
      paramLabel = "PERCENT",
      description = "Add JVMs until every ratio is known to within this, such as 2%%.")
  private @Nullable String precision;

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      description = "When --precision stops adding JVMs to one workload. Default: 5min.")
  private @Nullable Duration timeLimit;

  @Option(
      names = "--latency",
      negatable = true,
      defaultValue = "true",
      fallbackValue = "true",
      description = "Time single operations afterwards, for a quarter of --time. Default: on.")
  private boolean latency;

  @Option(
      names = "--together",
      description = "Measure each reclaimer again, in a JVM that uses the other chosen ones too.")
  private boolean together;

  @Override
  List<Configured> schemes(List<Configured> chosen) {
    if (!together) {
      return chosen;
    }
    List<ReclaimerEntry> all =
        chosen.stream()
            .map(Configured::reclaimer)
            .filter(entry -> !entry.name().equals(Cell.IMMEDIATE))
            .distinct()
            .toList();
    if (all.size() < 2) {
      throw new IllegalArgumentException("--together needs at least two reclaimers");
    }
    List<Configured> schemes = new ArrayList<>();
    for (Configured alone : chosen) {
      List<ReclaimerEntry> others =
          all.stream().filter(other -> !other.equals(alone.reclaimer())).toList();
      schemes.add(alone);
      if (all.contains(alone.reclaimer())) {
        schemes.add(new Configured(alone.reclaimer(), alone.settings(), others));
      }
    }
    return schemes;
  }

  @Override
  Protocol protocol() {
    return new Protocol.Compare(
        warmup,
        Quantities.positive("--time", time),
        Collections.min(List.of(Quantities.positive("--slice", slice), time)),
        (int) Quantities.inRange("--forks", forks, 1, MAX_FORKS),
        latency,
        precision());
  }

  private Protocol.@Nullable Precision precision() {
    if (precision == null) {
      if (timeLimit != null) {
        throw new IllegalArgumentException("--time-limit applies only with --precision");
      }
      return null;
    }
    return new Protocol.Precision(
        Quantities.share("--precision", precision),
        timeLimit == null ? TIME_LIMIT : Quantities.positive("--time-limit", timeLimit));
  }
}
