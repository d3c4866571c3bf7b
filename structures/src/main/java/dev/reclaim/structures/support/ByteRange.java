package dev.reclaim.structures.support;

import org.jspecify.annotations.Nullable;

/**
 * The keys that a scan has yet to visit, and its direction. Either bound may be up to two bytes
 * longer than the map's longest key.
 */
public final class ByteRange {
  final ByteKey from = new ByteKey();
  final ByteKey to = new ByteKey();
  boolean bounded;
  boolean descending;

  ByteRange() {}

  /** Returns the least key in the range. */
  public ByteKey from() {
    return from;
  }

  /** Returns the least key above the range, or null if the range has no upper bound. */
  public @Nullable ByteKey to() {
    return bounded ? to : null;
  }

  /** Tells whether the scan starts at the range's greatest key. */
  public boolean descending() {
    return descending;
  }

  boolean isEmpty() {
    return bounded && !from.isBefore(to);
  }

  /** Leaves out the keys up to the batch's last, in the scan's direction. */
  void skip(ByteBatch visited) {
    if (descending) {
      visited.copyLastKeyTo(to);
      bounded = true;
    } else {
      visited.copyLastKeyTo(from);
      from.advanceToSuccessor();
    }
  }
}
