package dev.reclaim.structures.chunk;

/**
 * How full a chunk may be.
 *
 * @param capacity the entries that a leaf has room for
 * @param fill the most entries that a growing or joined chunk is built with, which leaves a leaf
 *     room for later changes; also the most children of a branch
 * @param minimum the fewest entries in any chunk but the root of a tree and the end of a list
 */
record Limits(int capacity, int fill, int minimum) {
  static final int SMALLEST = 4;
  static final int LARGEST = Leaf.MAX_ENTRIES;

  /** Derives the limits for chunks of this many entries. */
  static Limits of(int capacity) {
    if (capacity < SMALLEST || capacity > LARGEST) {
      throw new IllegalArgumentException(
          "A chunk must have from " + SMALLEST + " to " + LARGEST + " entries, not " + capacity);
    }
    int fill = Math.min(capacity * 10 / 11, Branch.MAX_CHILDREN);
    // A third, not a half, so that the halves of a split are far from joining again.
    return new Limits(capacity, fill, (capacity + 2) / 3);
  }

  boolean isLargest() {
    return capacity == LARGEST;
  }

  int chunkBytes() {
    return (int) Math.max(Leaf.bytes(capacity), Branch.bytes(fill));
  }

  /** Returns the most leaves that this many entries can occupy. */
  long leavesFor(long entries) {
    return entries / minimum + 1;
  }
}
