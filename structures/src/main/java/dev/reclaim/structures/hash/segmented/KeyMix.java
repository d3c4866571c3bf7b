package dev.reclaim.structures.hash.segmented;

/**
 * Turns a key into its hash and back. The two are one to one, so the table stores only the hash.
 *
 * @param seed differs from map to map. Otherwise copying one map to another, which visits the keys
 *     in the order of their hashes, would crowd them all into the first buckets.
 */
record KeyMix(long seed) {
  private static final long FIRST = 0xbf58476d1ce4e5b9L;
  private static final long SECOND = 0x94d049bb133111ebL;

  // The inverses modulo 2^64.
  private static final long UNDO_FIRST = 0x96de1b173f119089L;
  private static final long UNDO_SECOND = 0x319642b2d24d8ec3L;

  long hashOf(long key) {
    return fold(fold(key ^ seed) * FIRST) * SECOND;
  }

  long keyOf(long hash) {
    return fold(fold(hash * UNDO_SECOND) * UNDO_FIRST) ^ seed;
  }

  /** Is its own inverse. */
  private static long fold(long value) {
    return value ^ value >>> Integer.SIZE;
  }
}
