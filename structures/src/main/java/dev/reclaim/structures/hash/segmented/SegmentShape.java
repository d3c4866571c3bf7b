package dev.reclaim.structures.hash.segmented;

/**
 * The sizes of a table's parts. Tests shrink them, so that rare paths become common.
 *
 * @param cells the cells of a bucket that are used, from 1 to 7
 * @param maxEntries a segment with more entries is split when it is next rebuilt
 * @param indexBits an index has 2 to this power links
 * @param firstControl the control word of a new bucket, which decides how many versions it has
 */
record SegmentShape(int cells, int maxEntries, int indexBits, long firstControl) {
  /** A segment has up to about 128 KiB, and two levels of indexes reach 2.5 million entries. */
  static final SegmentShape DEFAULT = new SegmentShape(Bucket.CELLS, 2560, 5, Bucket.FIRST_CONTROL);

  /** A window has four cells, and a bucket freezes itself at its fourth change. */
  static final SegmentShape SMALLEST = new SegmentShape(1, 3, 1, 0x0070f0f0f0f0f0c0L);

  /** Returns the tags of a new bucket, in which the cells that are not used look claimed. */
  long firstTags() {
    return -1L << (cells * Byte.SIZE);
  }

  /**
   * Returns the bytes of a new segment for this many entries, which fill at most half of it. Some
   * window runs out at about two thirds. There are four sizes to each doubling, so that the
   * segments of a map share a few of the pool's size classes.
   */
  int sizeFor(int entries) {
    int size = Segment.sizeOf((2 * entries + cells - 1) / cells);
    int step = Integer.highestOneBit(size) / 4;
    return (size + step - 1) & -step;
  }
}
