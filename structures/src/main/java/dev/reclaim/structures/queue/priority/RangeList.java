package dev.reclaim.structures.queue.priority;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Ref;

/**
 * The list of a priority queue's chunks, and the changes to its shape. The head names a {@link
 * PriorityRange}, a range names its {@link PairChunk}, and a chunk names the next range.
 *
 * <p>One CAS on a range's link replaces its frozen chunk: by a new chunk, by two with a new range
 * between them, or, if it was the first and is empty, by the mark {@link PriorityRange#GONE}. The
 * winner retires the chunk. Any thread then moves the head past a range that is gone, and the
 * winner of that CAS ends the list's ownership. Ranges leave only at the front, so while a range is
 * not gone, all that follow it are in the list.
 */
final class RangeList {
  private static final int FIRST_SLOT = 0;
  private static final int CHUNK_SLOT = 1;
  private static final int NEW_RANGE_SLOT = 2;
  private static final int WALK_SLOT = 3;
  private static final int OTHER_WALK_SLOT = 4;

  private final NodePool chunks;
  private final NodePool ranges;
  private final RangeIndex index;
  private final int runEntries;
  private final long head;

  RangeList(NodePool chunks, NodePool ranges, RangeIndex index, PairChunkShape shape) {
    this.chunks = chunks;
    this.ranges = ranges;
    this.index = index;
    this.runEntries = shape.runEntries();
    this.head = chunks.newRoot(Long.BYTES);
    try (Guard guard = chunks.enter()) {
      long chunk = guard.allocate(chunks);
      PairChunk.init(chunk, guard.local(SortedPairs.LOCAL), 0, 0, Long.MAX_VALUE, NULL);
      long range = guard.allocate(ranges);
      PriorityRange.init(range, Long.MIN_VALUE, chunk);
      Memory.setVolatile(head, range);
    }
  }

  /** Protects and returns the first range. */
  long first(Guard guard) {
    return guard.protect(FIRST_SLOT, head);
  }

  /** Protects and returns a range's chunk. If the range is gone, unlinks it and returns null. */
  long chunkOf(Guard guard, long range) {
    long chunk = guard.protect(CHUNK_SLOT, PriorityRange.chunkLink(range));
    if (!PriorityRange.isGone(chunk)) {
      return chunk;
    }
    unlink(guard, range, Ref.address(chunk));
    return NULL;
  }

  /** Finds the range that takes the priority, and its chunk. Both are left protected. */
  void find(Guard guard, long priority, PushTarget target) {
    index.tidy(guard, WALK_SLOT);
    while (true) {
      long first = first(guard);
      long chunk = chunkOf(guard, first);
      if (chunk == NULL) {
        continue;
      }
      if (priority <= PairChunk.high(chunk)) {
        target.set(first, chunk);
        return;
      }
      long hint = findHint(guard, priority);
      if (walk(guard, hint == NULL ? first : hint, priority, target)) {
        return;
      }
    }
  }

  /**
   * Replaces a frozen chunk by one or two that hold the pairs. Nothing changes if another thread
   * has replaced it, or if there is no room.
   */
  boolean replace(Guard guard, long range, long frozen, SortedPairs pairs, boolean reserve) {
    int size = pairs.size();
    long high = PairChunk.high(frozen);
    boolean splits = size > runEntries;
    long lower = allocate(guard, chunks, reserve);
    long upper = NULL;
    long upperRange = NULL;
    if (splits) {
      try {
        upper = allocate(guard, chunks, reserve);
        upperRange = allocate(guard, ranges, reserve);
      } finally {
        if (upperRange == NULL) {
          discard(guard, chunks, lower);
          discard(guard, chunks, upper);
        }
      }
      long median = pairs.priority(size / 2 - 1);
      PairChunk.init(upper, pairs, size / 2, size, high, PairChunk.next(frozen));
      PriorityRange.init(upperRange, median, upper);
      PairChunk.init(lower, pairs, 0, size / 2, median, upperRange);
      guard.hold(NEW_RANGE_SLOT, upperRange);
    } else {
      PairChunk.init(lower, pairs, 0, size, high, PairChunk.next(frozen));
    }
    if (!Memory.compareAndSet(PriorityRange.chunkLink(range), frozen, lower)) {
      discard(guard, chunks, lower);
      discard(guard, chunks, upper);
      discard(guard, ranges, upperRange);
      return false;
    }
    try {
      guard.retire(chunks, frozen);
      if (splits) {
        indexSplit(guard, range, upperRange, high);
      }
    } catch (StackOverflowError | OutOfMemoryError ignored) {
      // The caller's push or pop has taken effect, and a pop must still deliver its pair. The cost
      // is a leaked node or a missing hint.
    }
    return true;
  }

  /** Drops the first range, whose chunk is frozen, empty and not the last. */
  void dropFirst(Guard guard, long range, long frozen) {
    long next = PairChunk.next(frozen);
    if (Memory.compareAndSet(PriorityRange.chunkLink(range), frozen, next | PriorityRange.GONE)) {
      guard.retire(chunks, frozen);
      unlink(guard, range, next);
    }
  }

  /** Frees every range and chunk in a teardown, and closes the index. */
  void free() {
    index.close();
    long range = Memory.getVolatile(head);
    while (range != NULL) {
      long chunk = PriorityRange.chunk(range);
      ranges.free(range);
      if (PriorityRange.isGone(chunk)) {
        range = Ref.address(chunk);
      } else {
        range = PairChunk.next(chunk);
        chunks.free(chunk);
      }
    }
  }

  /**
   * Updates the index after a split. A half whose two bounds are equal takes no pushes, so it gets
   * no entry.
   */
  private void indexSplit(Guard guard, long lower, long upper, long high) {
    if (PriorityRange.low(lower) >= PriorityRange.low(upper)) {
      index.remove(guard, lower);
    }
    if (PriorityRange.low(upper) < high) {
      index.add(guard, upper);
    }
  }

  private void unlink(Guard guard, long gone, long next) {
    index.remove(guard, gone);
    if (Memory.compareAndSet(head, gone, next)) {
      PriorityRange.release(guard, ranges, gone, PriorityRange.LIST);
    }
  }

  /**
   * Returns a range from the index at which to start a walk, or null. It removes the entries of
   * ranges that are gone or take no pushes.
   */
  private long findHint(Guard guard, long priority) {
    long range = index.find(guard, WALK_SLOT, priority);
    while (range != NULL) {
      long chunk = chunkOf(guard, range);
      if (chunk != NULL && PriorityRange.low(range) < PairChunk.high(chunk)) {
        return range;
      }
      index.remove(guard, range);
      range = index.find(guard, WALK_SLOT, PriorityRange.low(range));
    }
    return NULL;
  }

  /**
   * Walks on to the range that takes the priority, and indexes the ranges on the way. Returns false
   * if it meets a range that is gone.
   */
  private boolean walk(Guard guard, long start, long priority, PushTarget target) {
    long range = start;
    int freeSlot = OTHER_WALK_SLOT;
    for (long chunk = chunkOf(guard, range); chunk != NULL; chunk = chunkOf(guard, range)) {
      if (range != start && PriorityRange.low(range) < PairChunk.high(chunk)) {
        index.add(guard, range);
      }
      if (priority <= PairChunk.high(chunk)) {
        target.set(range, chunk);
        return true;
      }
      long next = guard.protect(freeSlot, PairChunk.nextLink(chunk));
      // If the range still has this chunk, it is in the list, and so the next is not retired.
      if (PriorityRange.chunk(range) == chunk) {
        range = next;
        freeSlot = freeSlot == WALK_SLOT ? OTHER_WALK_SLOT : WALK_SLOT;
      }
    }
    return false;
  }

  private static long allocate(Guard guard, NodePool pool, boolean reserve) {
    return reserve ? guard.allocateFromReserve(pool) : guard.allocate(pool);
  }

  private static void discard(Guard guard, NodePool pool, long node) {
    if (node != NULL) {
      guard.discard(pool, node);
    }
  }
}
