package dev.reclaim.stress.soak;

import java.util.SplittableRandom;

/**
 * What one round draws by lot.
 *
 * @param threads the workers, not counting the staller
 * @param keys the range of keys, or about the most entries in a queue
 * @param minimal whether the scheme's settings are at their least, rather than their defaults
 * @param closesEarly whether the structure is closed under the workers' feet
 */
record Shape(int threads, int keys, long capacity, boolean minimal, boolean closesEarly) {
  static Shape draw(SplittableRandom random) {
    int keys = 16 << random.nextInt(9);
    return new Shape(
        2 << random.nextInt(6),
        keys,
        random.nextBoolean() ? 1 << 22 : random.nextInt(keys / 4, 2 * keys),
        random.nextBoolean(),
        random.nextInt(8) == 0);
  }

  /** The workers and the staller, which comes last. */
  int callers() {
    return threads + 1;
  }
}
