package dev.reclaim.structures.hash;

import dev.reclaim.Ref;

/**
 * What a table's link can hold besides a plain reference.
 *
 * <p>A link to a bucket starts {@link #UNFILLED}, then holds any number of buckets in turn, then
 * the last of them {@link #FROZEN}, and ends {@link #MOVED}. A link to a page starts unfilled,
 * holds one page, and ends moved. Neither ever goes back.
 */
final class Link {
  /** The entries are still in the table's predecessor. */
  static final long UNFILLED = Ref.NULL;

  /** The mark on a bucket that can no longer be replaced, because the table has a successor. */
  static final long FROZEN = 1;

  /** The bucket with no entries, which needs no node. */
  static final long EMPTY = 2;

  /** The entries are in the table's successor. It counts as frozen. */
  static final long MOVED = 4 | FROZEN;

  private Link() {}

  static boolean isFrozen(long bucket) {
    return (bucket & FROZEN) != 0;
  }

  /** Tells whether a word names memory, as opposed to being one of the states above. */
  static boolean isAddress(long word) {
    return Ref.address(word) != Ref.NULL;
  }
}
