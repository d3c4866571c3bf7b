package dev.reclaim.bench.cli;

import dev.reclaim.bench.fork.Protocol;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "stall",
    description = "Parks an extra thread inside an operation, and watches garbage and throughput.")
@SuppressWarnings("NullAway.Init") // Picocli assigns the fields.
final class StallCommand extends MeasureCommand {
  private static final int MAX_REPEAT = 100;
  private static final int MAX_STALLED = 1000;
  private static final Duration SCAN_PAUSE = Duration.ofMillis(1);

  @Option(
      names = "--stall",
      paramLabel = "TIME",
      defaultValue = "2s",
      description = "How long the thread stays parked. Default: ${DEFAULT-VALUE}.")
  private Duration stall;

  @Option(
      names = "--time",
      paramLabel = "TIME",
      defaultValue = "1s",
      description = "Measured time before and after a stall. Default: ${DEFAULT-VALUE}.")
  private Duration time;

  @Option(
      names = "--park",
      paramLabel = "IN",
      defaultValue = "read",
      description =
          "The operation: read or update; or scan, for a reader that is slow and not parked. Default: ${DEFAULT-VALUE}.")
  private Protocol.Park park;

  @Option(
      names = "--scan-pause",
      paramLabel = "TIME",
      description = "How long the slow reader waits at each node, or 0. Default: 1ms.")
  private @Nullable Duration scanPause;

  @Option(
      names = "--stalled",
      paramLabel = "N",
      defaultValue = "1",
      description = "Threads that stall together. Default: ${DEFAULT-VALUE}.")
  private long stalled;

  @Option(
      names = "--repeat",
      paramLabel = "N",
      defaultValue = "1",
      description = "Number of stalls. Default: ${DEFAULT-VALUE}.")
  private long repeat;

  @Option(
      names = "--until-end",
      description = "Keep the thread parked until the others have stopped.")
  private boolean untilEnd;

  @Override
  Protocol protocol() {
    if (scanPause != null && park != Protocol.Park.SCAN) {
      throw new IllegalArgumentException("--scan-pause applies only with --park scan");
    }
    return new Protocol.Stalls(
        warmup,
        Quantities.positive("--time", time),
        Quantities.positive("--stall", stall),
        (int) Quantities.inRange("--repeat", repeat, 1, MAX_REPEAT),
        untilEnd,
        park,
        (int) Quantities.inRange("--stalled", stalled, 1, MAX_STALLED),
        Objects.requireNonNullElse(scanPause, SCAN_PAUSE));
  }
}
