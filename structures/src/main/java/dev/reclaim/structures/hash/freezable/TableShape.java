package dev.reclaim.structures.hash.freezable;

/**
 * The sizes of a hash map's parts. Tests shrink them, so that rare paths become common.
 *
 * @param nodeEntries the entries in one node of a bucket, from 1 to 7
 * @param maxLoad the mean entries per bucket above which the table doubles; below a quarter of that
 *     it halves
 * @param minBits the smallest table has 2 to this power buckets, and they fit in one page
 * @param pageBits a page has 2 to this power links
 * @param sweepStep the buckets of an old table that each update migrates: a power of two, from 2 to
 *     the links in a page
 */
record TableShape(int nodeEntries, double maxLoad, int minBits, int pageBits, int sweepStep) {
  /**
   * A node and its birth stamp fill a cache line, and two levels of pages reach a million buckets.
   */
  static final TableShape DEFAULT = new TableShape(3, 1.5, 4, 10, 16);

  static final TableShape SMALLEST = new TableShape(1, 1, 0, 1, 2);

  /** Returns the bits of the largest table that this many entries call for. */
  int maxBits(long capacity) {
    long buckets = (long) Math.ceil(capacity / maxLoad);
    return Math.max(minBits, Long.SIZE - Long.numberOfLeadingZeros(buckets - 1));
  }
}
