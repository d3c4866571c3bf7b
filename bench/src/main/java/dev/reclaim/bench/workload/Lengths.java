package dev.reclaim.bench.workload;

import java.io.Serializable;
import java.util.Arrays;

/** A length in bytes, or a range over whose logarithm lengths are spread evenly. */
public record Lengths(int least, int most) implements Serializable {
  private static final int STEPS = 1024;

  /** Returns a power of two of lengths that follow the distribution, in ascending order. */
  int[] table() {
    int[] table = new int[STEPS];
    Arrays.setAll(
        table,
        step -> (int) Math.round(least * Math.pow((double) most / least, (step + 0.5) / STEPS)));
    return table;
  }

  /** Chooses from a {@link #table} by a random word. */
  static int pick(int[] table, long random) {
    return table[(int) random & (STEPS - 1)];
  }

  /** Returns the average length, rounded up. */
  public int mean() {
    return (int) Math.ceil(Arrays.stream(table()).average().orElseThrow());
  }

  @Override
  public String toString() {
    return least == most ? Integer.toString(least) : least + "-" + most;
  }
}
