package dev.reclaim.bench.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.bench.fork.Slice;
import dev.reclaim.bench.result.Comparison;
import dev.reclaim.bench.result.Ratio;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Gives the statistics made-up slices from a machine whose speed drifts. */
class RoundsTest {
  private static final double SLICE = 0.02;

  private final Random random = new Random(7);

  @Test
  void aRatioSurvivesDriftAndSlicesThatLostTheirCore() {
    List<List<Slice>> jvms = slices(0, 1, 0.9, 0.5);
    jvms.get(1).set(3, new Slice(10, SLICE, 0, 0));

    double[] rates = Rounds.rates(jvms);
    assertEquals(0.9, rates[1] / rates[0], 0.01);
    assertEquals(0.5, rates[2] / rates[0], 0.01);
  }

  @Test
  void aRarePauseOfTheCollectorIsChargedInFull() {
    List<List<Slice>> jvms = slices(0, 1, 1);
    double pause = 30 * SLICE;
    jvms.get(1).set(5, jvms.get(1).get(5).plus(new Slice(0, pause, pause, 0)));

    double[] rates = Rounds.rates(jvms);
    assertEquals(0.5, rates[1] / rates[0], 0.001);
  }

  @Test
  void intervalsCoverTheVariationBetweenJvms() {
    int equalCalledDifferent = 0;
    int slowerCalledSlower = 0;
    for (int run = 0; run < 400; run++) {
      List<List<Double>> forks = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
      for (int set = 0; set < 4; set++) {
        double[] rates = Rounds.rates(slices(0.05, noise(0.015), noise(0.015), 0.9 * noise(0.015)));
        IntStream.range(0, 3).forEach(jvm -> forks.get(jvm).add(rates[jvm]));
      }
      equalCalledDifferent +=
          Ratio.of(cell(forks.get(1)), cell(forks.get(0))).isDifferent() ? 1 : 0;
      slowerCalledSlower += Ratio.of(cell(forks.get(2)), cell(forks.get(0))).high() < 1 ? 1 : 0;
    }
    assertTrue(equalCalledDifferent <= 32, equalCalledDifferent + " of 400");
    assertTrue(slowerCalledSlower >= 380, slowerCalledSlower + " of 400");
  }

  /** Returns 30 rounds, in which the machine swings between two speeds a third apart. */
  private List<List<Slice>> slices(double sliceNoise, double... speeds) {
    List<List<Slice>> jvms = new ArrayList<>();
    Arrays.stream(speeds).forEach(speed -> jvms.add(new ArrayList<>()));
    for (int round = 0; round < 30; round++) {
      double machine = random.nextBoolean() ? 1e5 : 1.33e5;
      for (int jvm = 0; jvm < speeds.length; jvm++) {
        jvms.get(jvm).add(new Slice(machine * speeds[jvm] * noise(sliceNoise), SLICE, 0, 0));
      }
    }
    return jvms;
  }

  private double noise(double deviation) {
    return Math.exp(deviation * random.nextGaussian());
  }

  private static Comparison cell(List<Double> forks) {
    return new Comparison(
        Entrant.average(forks),
        Comparison.Spread.of(forks),
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        Map.of());
  }
}
