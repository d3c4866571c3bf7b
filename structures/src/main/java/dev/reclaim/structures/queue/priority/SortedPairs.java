package dev.reclaim.structures.queue.priority;

import dev.reclaim.GuardLocal;
import dev.reclaim.structures.support.Padded;

/** A private copy of a frozen chunk's entries, by priority, from which its successors are built. */
final class SortedPairs extends Padded {
  static final GuardLocal<SortedPairs> LOCAL = new GuardLocal<>(SortedPairs::new);

  /** A run, a buffer, and the pair that found the buffer full. */
  private static final int CAPACITY = PairChunkStatus.MAX_TAKEN + PairChunkStatus.MAX_BUFFERED + 1;

  private final long[] priorities = new long[CAPACITY];
  private final long[] values = new long[CAPACITY];
  private int size;

  // During a merge, the pairs below merged are in place, and those from waiting on are yet to be.
  private int merged;
  private int waiting;

  int size() {
    return size;
  }

  long priority(int index) {
    return priorities[index];
  }

  long value(int index) {
    return values[index];
  }

  void clear() {
    size = 0;
  }

  /** Adds a pair in its place, in linear time. */
  void insert(long priority, long value) {
    int index = size++;
    for (; index > 0 && priorities[index - 1] > priority; index--) {
      set(index, priorities[index - 1], values[index - 1]);
    }
    set(index, priority, value);
  }

  /** Makes room for exactly this many calls of {@link #merge}, which must come next. */
  void startMerge(int count) {
    System.arraycopy(priorities, 0, priorities, count, size);
    System.arraycopy(values, 0, values, count, size);
    merged = 0;
    waiting = count;
    size += count;
  }

  /** Adds a pair whose priority is no less than that of the one merged before. */
  void merge(long priority, long value) {
    for (; waiting < size && priorities[waiting] < priority; waiting++) {
      set(merged++, priorities[waiting], values[waiting]);
    }
    set(merged++, priority, value);
  }

  private void set(int index, long priority, long value) {
    priorities[index] = priority;
    values[index] = value;
  }
}
