package dev.reclaim.structures.chunk.shared;

import dev.reclaim.Memory;

/**
 * The words that a {@link Leaf} and a {@link Branch} have in common. The first 64 bytes of either
 * hold the state and a directory of the entries. Then come the two bounds of the range of keys that
 * the chunk answers for, which never change.
 */
public final class Chunk {
  /** The bytes in a cache line. */
  public static final int LINE = 64;

  static final long STATE = 0;
  static final long DIRECTORY = 8;
  private static final long LOW = 64;
  private static final long HIGH = 72;

  /** The offset of three words that each kind of map may use as it likes. */
  public static final long OWN_WORDS = 80;

  /** Set in the state of a branch, and never in that of a leaf. */
  static final long BRANCH = Long.MIN_VALUE;

  /** An arbitrary number that a sum almost never equals, so the CPU predicts the comparison. */
  private static final long UNLIKELY_SUM = 0x5DEE_CE66_D1CE_4E5BL;

  private Chunk() {}

  /**
   * Reads a word from each of some cache lines of a protected chunk, so that their misses overlap.
   * Java has no prefetch instruction. The values do not matter, so races with writers are benign.
   */
  public static void prefetch(long address, int lines) {
    long sum = 0;
    for (int line = 0; line < lines; line++) {
      sum += Memory.getOpaque(address + (long) line * LINE);
    }
    if (sum == UNLIKELY_SUM) {
      Thread.onSpinWait(); // Harmless, and keeps the JIT from dropping the loads.
    }
  }

  /** Returns 1 if {@code a < b} and otherwise 0, without a jump that could be mispredicted. */
  public static long oneIfLess(long a, long b) {
    // The sign of (a - b) / 2, computed in a way that cannot overflow.
    return (((a ^ b) >> 1) - (~a & b)) >>> 63;
  }

  static void initialize(long chunk, long state, long low, long high) {
    Memory.setPlain(chunk + STATE, state);
    Memory.setPlain(chunk + LOW, low);
    Memory.setPlain(chunk + HIGH, high);
  }

  /** Reads the state. Pairs with the CAS that made an entry live, and so makes it visible. */
  public static long state(long chunk) {
    return Memory.getVolatile(chunk + STATE);
  }

  /** Tells a branch from a leaf. */
  public static boolean isBranch(long chunk) {
    return (state(chunk) & BRANCH) != 0;
  }

  /** Tells whether some thread has begun to freeze the chunk. */
  public static boolean isFrozen(long chunk) {
    return isBranch(chunk) ? Branch.isFrozen(chunk) : Leaf.isFrozen(state(chunk));
  }

  /** Returns the lower bound: the range's least key, or where that is stored if keys are bytes. */
  public static long low(long chunk) {
    return Memory.getPlain(chunk + LOW);
  }

  /** Returns the upper bound: the range's greatest key, or where the bound of bytes is stored. */
  public static long high(long chunk) {
    return Memory.getPlain(chunk + HIGH);
  }
}
