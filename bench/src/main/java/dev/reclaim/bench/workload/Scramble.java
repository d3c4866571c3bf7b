package dev.reclaim.bench.workload;

/** Stateless pseudo-random functions, which cost neither memory nor cache misses. */
final class Scramble {
  /** An odd constant with well-spread bits: 2^64 divided by the golden ratio. */
  static final long GOLDEN = 0x9E3779B97F4A7C15L;

  private static final int ROUNDS = 4;

  private Scramble() {}

  /** Mixes the bits one to one, with the constants of SplitMix64. */
  static long bits(long value) {
    long mixed = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    return mixed ^ (mixed >>> 31);
  }

  /** Scales the high bits of a random word to a number below {@code bound}. */
  static long below(long random, long bound) {
    return Math.multiplyHigh(random >>> 1, bound << 1);
  }

  /** Returns the number at {@code index} in the seed's shuffle of those below {@code size}. */
  static long shuffled(long index, long size, long seed) {
    int width = Long.SIZE - Long.numberOfLeadingZeros(size - 1);
    long mask = (1L << width) - 1;
    long value = index;
    // Each round permutes the numbers up to the mask, so walking on must come back into range.
    do {
      for (int round = 0; round < ROUNDS; round++) {
        value = (value * GOLDEN + seed + round) & mask;
        value ^= value >>> (width / 2 + 1);
      }
    } while (value >= size);
    return value;
  }
}
