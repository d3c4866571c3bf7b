package dev.reclaim.structures.queue.priority;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;

/**
 * The layout of a range: a place in a priority queue's list, which one chunk after another fills.
 * It takes the priorities above its {@link #low} and up to its chunk's {@link PairChunk#high}.
 *
 * <p>The list and the index each own a range for a time, and the last to let go retires it.
 */
final class PriorityRange {
  static final int SIZE = 24;

  /** Marks the chunk link of a range that has been emptied. The link then names the next range. */
  static final long GONE = 1;

  /** The owners, as bits. */
  static final long LIST = 1;

  static final long INDEX = 2;

  private static final int CHUNK = 0;
  private static final int LOW = 8;
  private static final int OWNERS = 16;

  private PriorityRange() {}

  static void init(long range, long low, long chunk) {
    Memory.setPlain(range + CHUNK, chunk);
    Memory.setPlain(range + LOW, low);
    Memory.setPlain(range + OWNERS, LIST);
  }

  static long chunkLink(long range) {
    return range + CHUNK;
  }

  /** Returns the chunk link's value, which may be {@linkplain #isGone gone}. */
  static long chunk(long range) {
    return Memory.getVolatile(range + CHUNK);
  }

  static boolean isGone(long chunk) {
    return (chunk & GONE) != 0;
  }

  /**
   * Returns the upper bound of the previous chunk. It means nothing once this range is the first.
   */
  static long low(long range) {
    return Memory.getPlain(range + LOW);
  }

  static boolean isOwnedBy(long range, long owner) {
    return (Memory.getVolatile(range + OWNERS) & owner) != 0;
  }

  /** Makes the index an owner, if the list is the only one. */
  static boolean tryShareWithIndex(long range) {
    return Memory.compareAndSet(range + OWNERS, LIST, LIST | INDEX);
  }

  /** Ends an ownership. */
  static void release(Guard guard, NodePool ranges, long range, long owner) {
    if (Memory.getAndAdd(range + OWNERS, -owner) == owner) {
      guard.retire(ranges, range);
    }
  }
}
