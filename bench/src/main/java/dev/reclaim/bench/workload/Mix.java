package dev.reclaim.bench.workload;

import java.io.Serializable;
import java.util.Arrays;

/** The percentage of each operation. On a queue the first three are push, pop and peek. */
public record Mix(int insert, int remove, int read, int scan) implements Serializable {
  /** Reads {@code insert:remove:get} or {@code insert:remove:get:scan}. */
  public static Mix parse(String text) {
    if (!text.matches("\\s*[0-9]{1,3}\\s*(:\\s*[0-9]{1,3}\\s*){2,3}")) {
      throw new IllegalArgumentException(
          "'" + text + "' is not insert:remove:get[:scan] in whole percent, such as 20:20:60");
    }
    int[] shares =
        Arrays.stream(text.split(":", -1)).map(String::strip).mapToInt(Integer::parseInt).toArray();
    int total = Arrays.stream(shares).sum();
    if (total != 100) {
      throw new IllegalArgumentException("'" + text + "' totals " + total + ", not 100");
    }
    return new Mix(shares[0], shares[1], shares[2], shares.length > 3 ? shares[3] : 0);
  }

  /** Tells whether there are only inserts, so that what is measured is filling from empty. */
  public boolean fills() {
    return insert == 100;
  }

  @Override
  public String toString() {
    return insert + ":" + remove + ":" + read + (scan == 0 ? "" : ":" + scan);
  }
}
