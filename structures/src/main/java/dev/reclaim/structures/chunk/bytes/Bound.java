package dev.reclaim.structures.chunk.bytes;

import dev.reclaim.structures.support.ByteKey;

/**
 * A word that says where in a chunk a boundary between two ranges of keys is spelled out: its
 * offset and its length. The boundary itself belongs to the higher range.
 */
final class Bound {
  /** The upper bound of the last chunk of a level. The first one's lower bound is the empty key. */
  static final long NONE = -1;

  private Bound() {}

  static long of(int offset, int length) {
    return (long) offset << Integer.SIZE | length;
  }

  static long address(long chunk, long bound) {
    return chunk + (bound >>> Integer.SIZE);
  }

  static int length(long bound) {
    return (int) bound;
  }

  /** Compares a key with a bound whose first bytes it is known to share; negative if it is less. */
  static int compare(ByteKey key, int shared, long chunk, long bound) {
    return key.compareTo(shared, address(chunk, bound) + shared, length(bound) - shared);
  }

  static void copy(long chunk, long bound, ByteKey target) {
    target.set(address(chunk, bound), length(bound));
  }
}
