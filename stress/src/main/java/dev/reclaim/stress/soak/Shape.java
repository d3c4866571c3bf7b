package dev.reclaim.stress.soak;

import java.util.SplittableRandom;

/**
 * What one round draws by lot.
 *
 * @param threads the workers, not counting the victim and the staller
 * @param keys the range of keys, or about the most entries in a queue
 * @param minimal whether the scheme's settings are at their least, rather than their defaults
 * @param closesEarly whether the structure is closed under the workers' feet
 * @param sabotage the errors that the victim meets
 */
record Shape(
    int threads, int keys, long capacity, boolean minimal, boolean closesEarly, Sabotage sabotage) {
  /** The caller that meets errors. It sits out the rounds that have none. */
  static final int VICTIM = 0;

  static Shape draw(SplittableRandom random) {
    int keys = 16 << random.nextInt(9);
    Sabotage sabotage = Sabotage.draw(random);
    // Overflows leak nodes, so they would soon leave a tight pool no room even for removals.
    boolean ample = sabotage == Sabotage.STACK || random.nextBoolean();
    // After an early close, checked mode would report those leaks on whichever thread came last.
    boolean leaksAreReported = sabotage == Sabotage.STACK && Staller.CHECKED;
    return new Shape(
        2 << random.nextInt(6),
        keys,
        ample ? 1 << 22 : random.nextInt(keys / 4, 2 * keys),
        random.nextBoolean(),
        random.nextInt(8) == 0 && !leaksAreReported,
        sabotage);
  }

  /** Returns the capacity in bytes, for entries that take about 256 each. */
  long budget() {
    return Math.min(64 << 20, (128 << 10) + capacity * 256);
  }

  /** Counts the victim, the workers and the staller, which are numbered in that order. */
  int callers() {
    return threads + 2;
  }

  int staller() {
    return threads + 1;
  }

  /** Tells whether every node and every count must be accounted for. */
  boolean exact() {
    return sabotage != Sabotage.STACK;
  }
}
