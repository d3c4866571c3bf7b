package dev.reclaim.structures.chunk;

import dev.reclaim.Memory;

/**
 * The words that a {@link Leaf} and a {@link Branch} have in common. The first cache line of either
 * holds the state and a directory of the entries; the second starts with the range of keys that the
 * chunk answers for, which never changes.
 */
final class Chunk {
  /** The bytes in a cache line, to which chunks are aligned. */
  static final int LINE = 64;

  static final long STATE = 0;
  static final long DIRECTORY = 8;
  private static final long LOW = 64;
  private static final long HIGH = 72;
  static final long HEADER_END = 80;

  /** The size of an entry: a key, then a value or a link. */
  static final long ENTRY_BYTES = 16;

  /** Set in the state of a branch, and never in that of a leaf. */
  static final long BRANCH = Long.MIN_VALUE;

  /** Any number will do. One that sums seldom come to keeps the test for it predictable. */
  private static final long UNLIKELY_SUM = 0x5DEE_CE66_D1CE_4E5BL;

  private Chunk() {}

  /**
   * Reads a word from each of some cache lines of a protected chunk, so that their misses overlap.
   * Java has no prefetch instruction. The values do not matter, so races with writers are benign.
   */
  static void prefetch(long address, int lines) {
    long sum = 0;
    for (int line = 0; line < lines; line++) {
      sum += Memory.getOpaque(address + (long) line * LINE);
    }
    if (sum == UNLIKELY_SUM) {
      Thread.onSpinWait(); // Harmless, and keeps the JIT from dropping the loads.
    }
  }

  /** Compares keys without a jump: the sign of {@code (a - b) / 2}, which cannot overflow. */
  static long oneIfLess(long a, long b) {
    return (((a ^ b) >> 1) - (~a & b)) >>> 63;
  }

  static void initialize(long chunk, long state, long low, long high) {
    Memory.setPlain(chunk + STATE, state);
    Memory.setPlain(chunk + LOW, low);
    Memory.setPlain(chunk + HIGH, high);
  }

  /** Pairs with the CAS that made an entry live, and so makes the key and value visible. */
  static long state(long chunk) {
    return Memory.getVolatile(chunk + STATE);
  }

  static boolean isBranch(long chunk) {
    return (state(chunk) & BRANCH) != 0;
  }

  /** Tells whether some thread has begun to freeze the chunk. */
  static boolean isFrozen(long chunk) {
    return isBranch(chunk) ? Branch.isFrozen(chunk) : Leaf.isFrozen(state(chunk));
  }

  /** Returns the least key in the chunk's range. */
  static long low(long chunk) {
    return Memory.getPlain(chunk + LOW);
  }

  /** Returns the greatest key in the chunk's range. */
  static long high(long chunk) {
    return Memory.getPlain(chunk + HIGH);
  }
}
