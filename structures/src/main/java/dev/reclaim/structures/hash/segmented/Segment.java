package dev.reclaim.structures.hash.segmented;

import dev.reclaim.Memory;

/**
 * A block that holds the entries whose hashes share their top bits. The number of those bits is its
 * <i>depth</i>, and the 32 bits after them choose a bucket, so buckets are in the order of hashes.
 *
 * <pre>
 * header | padding that aligns the buckets | {@link Bucket}s
 * </pre>
 *
 * <p>No hash chooses the last three buckets, which only complete the windows before them.
 */
final class Segment {
  /** The greatest depth at which every bucket starts at an even hash. */
  static final int MAX_DEPTH = 30;

  private static final int BUCKETS_AND_DEPTH = 0;

  private Segment() {}

  /** Returns the bytes that a segment needs in order to have this many buckets to choose from. */
  static int sizeOf(int buckets) {
    return (buckets + Bucket.WINDOW) * Bucket.SIZE;
  }

  /** Returns the buckets to choose from in a segment of this size. */
  static int bucketsIn(int size) {
    return size / Bucket.SIZE - Bucket.WINDOW;
  }

  /** Makes an empty segment of a fresh block. */
  static void init(long segment, int size, int depth, SegmentShape shape) {
    int buckets = bucketsIn(size);
    long end = bucketAt(segment, buckets + Bucket.WINDOW - 1);
    Memory.setPlain(segment + BUCKETS_AND_DEPTH, (long) buckets << Integer.SIZE | depth);
    for (long bucket = bucketAt(segment, 0); bucket < end; bucket += Bucket.SIZE) {
      Bucket.init(bucket, shape.firstControl(), shape.firstTags());
    }
  }

  static int depth(long segment) {
    return (int) Memory.getPlain(segment + BUCKETS_AND_DEPTH);
  }

  static int buckets(long segment) {
    return (int) (Memory.getPlain(segment + BUCKETS_AND_DEPTH) >>> Integer.SIZE);
  }

  static long bucketAt(long segment, long index) {
    return (segment & -Bucket.SIZE) + (index + 1) * Bucket.SIZE;
  }

  /** Returns the address of the hash's bucket. */
  static long bucketOf(long segment, long hash) {
    long header = Memory.getPlain(segment + BUCKETS_AND_DEPTH);
    return bucketAt(segment, indexOf(hash, (int) header, header >>> Integer.SIZE));
  }

  /** Returns the first hash of the next bucket, which wraps round to 0 after the last of all. */
  static long hashAfterBucket(long hash, int depth, long buckets) {
    long end = (((indexOf(hash, depth, buckets) + 1) << Integer.SIZE) + buckets - 1) / buckets;
    return (hash & ~(-1L >>> depth)) + (end << (Integer.SIZE - depth));
  }

  /** Returns the number of entries: exact once the segment is frozen, and otherwise an estimate. */
  static int count(long segment) {
    return countFrom(bucketAt(segment, 0), buckets(segment));
  }

  /** Counts the entries in a run of buckets. */
  static int countFrom(long firstBucket, int buckets) {
    int count = 0;
    for (int i = 0; i < buckets; i++) {
      count += Long.bitCount(Bucket.members(Bucket.control(firstBucket + (long) i * Bucket.SIZE)));
    }
    return count;
  }

  /** Freezes every bucket, after which the contents never change. */
  static void freeze(long segment) {
    for (int i = 0, buckets = buckets(segment); i < buckets; i++) {
      Bucket.freeze(bucketAt(segment, i));
    }
  }

  /** Adds an entry before the segment is published; returns false if its window is full. */
  static boolean addPrivately(long segment, long hash, long value) {
    long bucket = bucketOf(segment, hash);
    long cell = Bucket.addPrivately(bucket, hash);
    if (cell != Bucket.NONE) {
      Entry.write(Bucket.entry(bucket, cell), hash, value);
    }
    return cell != Bucket.NONE;
  }

  private static long indexOf(long hash, int depth, long buckets) {
    return ((hash << depth >>> Integer.SIZE) * buckets) >>> Integer.SIZE;
  }
}
