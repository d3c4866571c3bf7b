package dev.reclaim.structures.hash.freezable;

import dev.reclaim.Ref;

/**
 * What a table's link can hold besides a plain reference.
 *
 * <p>A link to a bucket starts {@link #UNFILLED}, then holds any number of buckets in turn, then
 * the last of them {@link #FROZEN}, and ends {@link #MOVED}. A link to a page starts unfilled,
 * holds one page, and ends moved. Neither ever goes back.
 */
final class LinkState {
  /** The entries are still in the table's predecessor. */
  static final long UNFILLED = Ref.NULL;

  /** The mark on a bucket that can no longer be replaced, because the table has a successor. */
  static final long FROZEN = 1;

  /** The bucket with no entries, which needs no node. */
  static final long EMPTY = 2;

  /** The entries are in the table's successor. It counts as frozen. */
  static final long MOVED = 4 | FROZEN;

  /** The marks on a bucket that has a key with an even hash, and on one with an odd hash. */
  private static final long HAS_EVEN = 2;

  private static final long HAS_ODD = 4;

  private LinkState() {}

  static long parityMark(long hash) {
    return (hash & 1) == 0 ? HAS_EVEN : HAS_ODD;
  }

  /** Tells from the marks alone, which saves a cache miss, that no key in a bucket has the hash. */
  static boolean lacks(long bucket, long hash) {
    return (bucket & parityMark(hash)) == 0;
  }

  static boolean isFrozen(long bucket) {
    return (bucket & FROZEN) != 0;
  }

  /** Tells whether a word names memory, as opposed to being one of the states above. */
  static boolean isAddress(long word) {
    return Ref.address(word) != Ref.NULL;
  }
}
