package dev.reclaim.bench.workload;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The percentage of each operation. On a queue the first three are push, pop and peek.
 *
 * @param put sets a key's value, whether the key is present or not
 */
public record Mix(int insert, int remove, int read, int scan, int put) implements Serializable {
  /** Reads {@code insert:remove:get[:scan[:put]]}. */
  public static Mix parse(String text) {
    if (!text.matches("\\s*[0-9]{1,3}\\s*(:\\s*[0-9]{1,3}\\s*){2,4}")) {
      throw new IllegalArgumentException(
          "'"
              + text
              + "' is not insert:remove:get[:scan[:put]] in whole percent, such as 20:20:60");
    }
    int[] given =
        Arrays.stream(text.split(":", -1)).map(String::strip).mapToInt(Integer::parseInt).toArray();
    int total = Arrays.stream(given).sum();
    if (total != 100) {
      throw new IllegalArgumentException("'" + text + "' totals " + total + ", not 100");
    }
    int[] shares = Arrays.copyOf(given, 5);
    return new Mix(shares[0], shares[1], shares[2], shares[3], shares[4]);
  }

  /** Tells whether there are only inserts, so that what is measured is filling from empty. */
  public boolean fills() {
    return insert == 100;
  }

  /** Tells whether there are only removals, so that what is measured is emptying it. */
  public boolean drains() {
    return remove == 100;
  }

  /** Tells whether the structure keeps its size. */
  public boolean isSteady() {
    return !fills() && !drains();
  }

  /** Tells whether any operation changes the structure. */
  public boolean updates() {
    return insert + remove + put > 0;
  }

  @Override
  public String toString() {
    return insert
        + ":"
        + remove
        + ":"
        + read
        + (scan + put == 0 ? "" : ":" + scan)
        + (put == 0 ? "" : ":" + put);
  }
}
