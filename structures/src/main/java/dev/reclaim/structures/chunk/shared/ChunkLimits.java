package dev.reclaim.structures.chunk.shared;

/**
 * How full a chunk may be.
 *
 * @param capacity the entries that a leaf has room for
 * @param fill the most entries that a growing or joined chunk is built with, which leaves a leaf
 *     room for later changes; also the most children of a branch
 * @param minimum the fewest entries in any chunk but the root of a tree and the end of a list
 */
public record ChunkLimits(int capacity, int fill, int minimum) {
  /** The least capacity, for tests. */
  public static final int SMALLEST = 4;

  /** The greatest capacity, which is the default. */
  public static final int LARGEST = Leaf.MAX_ENTRIES;

  /** Derives the limits for chunks of this many entries. */
  public static ChunkLimits of(int capacity) {
    if (capacity < SMALLEST || capacity > LARGEST) {
      throw new IllegalArgumentException(
          "A chunk must have from " + SMALLEST + " to " + LARGEST + " entries, not " + capacity);
    }
    // About a tenth of a leaf stays free, so that a copy is not full again at once.
    int fill = Math.min(capacity * 10 / 11, Branch.MAX_CHILDREN);
    // A third, not a half, so that the halves of a split are far from joining again.
    return new ChunkLimits(capacity, fill, (capacity + 2) / 3);
  }

  /** Tells whether chunks are as long as the methods that prefetch them assume. */
  public boolean isLargest() {
    return capacity == LARGEST;
  }

  /** Returns the most leaves that this many entries can occupy. */
  public long leavesFor(long entries) {
    return entries / minimum + 1;
  }
}
