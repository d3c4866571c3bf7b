package dev.reclaim.bench.cli;

import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.workload.Mix;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "stall",
    description = "Parks an extra thread inside an operation, and watches garbage and throughput.")
@SuppressWarnings("NullAway.Init") // Picocli assigns the fields.
final class StallCommand extends MeasureCommand {
  private static final int MAX_REPEAT = 100;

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
      description = "The operation: ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  private Protocol.Park park;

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
    if (mixes.stream().anyMatch(Mix::fills)) {
      throw new IllegalArgumentException(
          "A stall study needs a steady size, which the mix 100:0:0 does not have");
    }
    return new Protocol.Stalls(
        warmup,
        Quantities.positive("--time", time),
        Quantities.positive("--stall", stall),
        (int) Quantities.inRange("--repeat", repeat, 1, MAX_REPEAT),
        untilEnd,
        park);
  }
}
