package dev.reclaim.bench.run;

import dev.reclaim.bench.fork.Slice;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Turns the slices of JVMs that took turns into one throughput for each.
 *
 * <p>A slice's speed is taken as the product of the JVM's own speed and the machine's in that
 * round. The machine's is estimated from all the slices of the round, so a JVM is judged only
 * against its neighbours in time. The best and worst fifth of its rounds are left out, since a
 * slice that lost its core says nothing about the code. That would also drop the garbage
 * collector's pauses, which are rare and long, so those are set aside first and charged in full.
 */
final class Rounds {
  private static final double TRIMMED = 0.2;

  /** The collector's clock counts milliseconds, so a pause may seem to fill its whole slice. */
  private static final double MIN_RUNNING_SHARE = 0.01;

  private Rounds() {}

  /** Takes each JVM's slices, one for each round, and returns each JVM's operations a second. */
  static double[] rates(List<List<Slice>> jvms) {
    double[][] speeds =
        jvms.stream()
            .map(slices -> slices.stream().mapToDouble(Rounds::logSpeed).toArray())
            .toArray(double[][]::new);
    int rounds = jvms.isEmpty() ? 0 : speeds[0].length;
    double[] typical = Arrays.stream(speeds).mapToDouble(Rounds::trimmedMean).toArray();
    double[] machine = new double[rounds];
    Arrays.setAll(
        machine,
        round ->
            trimmedMean(
                IntStream.range(0, speeds.length)
                    .mapToDouble(jvm -> speeds[jvm][round] - typical[jvm])
                    .toArray()));
    double[] rates = new double[speeds.length];
    for (int jvm = 0; jvm < rates.length; jvm++) {
      double[] own = speeds[jvm];
      double[] relative =
          IntStream.range(0, rounds).mapToDouble(round -> own[round] - machine[round]).toArray();
      Slice total = jvms.get(jvm).stream().reduce(Slice.NONE, Slice::plus);
      rates[jvm] = Math.exp(trimmedMean(relative) + trimmedMean(machine)) * runningShare(total);
    }
    return rates;
  }

  private static double logSpeed(Slice slice) {
    return Math.log(slice.operations() / (slice.seconds() * runningShare(slice)));
  }

  private static double runningShare(Slice slice) {
    return Math.max(MIN_RUNNING_SHARE, 1 - slice.pausedSeconds() / slice.seconds());
  }

  private static double trimmedMean(double[] values) {
    int dropped = (int) (values.length * TRIMMED);
    return StatUtils.mean(
        Arrays.stream(values).sorted().toArray(), dropped, values.length - 2 * dropped);
  }
}
