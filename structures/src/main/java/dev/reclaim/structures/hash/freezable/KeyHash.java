package dev.reclaim.structures.hash.freezable;

import org.agrona.collections.Hashing;

/**
 * Spreads keys evenly over the hashes from 0 to {@link #LIMIT}. A table cuts that range into equal
 * spans, one for each bucket, so the order of hashes is the same in tables of every size.
 *
 * @param seed differs from map to map. Otherwise copying one map to another, which visits the keys
 *     in the order of their hashes, would crowd them all into the first buckets of a growing table.
 */
record KeyHash(long seed) {
  static final int BITS = 32;
  static final long LIMIT = 1L << BITS;

  long of(long key) {
    return Integer.toUnsignedLong(Hashing.hash(key ^ seed));
  }
}
