package dev.reclaim.stress;

import java.util.concurrent.ThreadLocalRandom;

/**
 * Holds up the calling thread's next store. On x86 stores become visible in order, so one that
 * queues behind cache misses stays hidden for long enough that a missing fence shows.
 */
final class StoreBacklog {
  private static final int STORES = 16;

  /** Larger than a core's caches. A benign race: nobody reads it. */
  private static final long[] COLD = new long[1 << 22];

  private StoreBacklog() {}

  static void build() {
    int index = ThreadLocalRandom.current().nextInt();
    for (int i = 0; i < STORES; i++) {
      index += 0x9e3779b9; // A stride that no prefetcher follows.
      COLD[index & (COLD.length - 1)] = i;
    }
  }
}
