package dev.reclaim.structures.queue;

import dev.reclaim.GuardLocal;
import dev.reclaim.structures.support.Padded;
import java.util.Arrays;

/** A private copy of a frozen chunk's entries, by priority, from which its successors are built. */
final class SortedPairs extends Padded {
  static final GuardLocal<SortedPairs> LOCAL = new GuardLocal<>(SortedPairs::new);

  /** A run, a buffer, and the pair that found the buffer full. */
  private static final int CAPACITY = Status.MAX_TAKEN + Status.MAX_BUFFERED + 1;

  private final long[] priorities = new long[CAPACITY];
  private final long[] values = new long[CAPACITY];
  private int size;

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

  /** Adds a pair whose priority is no less than any here. */
  void append(long priority, long value) {
    priorities[size] = priority;
    values[size++] = value;
  }

  /** Adds a pair in its place. */
  void insert(long priority, long value) {
    int found = Arrays.binarySearch(priorities, 0, size, priority);
    int index = found < 0 ? -found - 1 : found;
    System.arraycopy(priorities, index, priorities, index + 1, size - index);
    System.arraycopy(values, index, values, index + 1, size - index);
    priorities[index] = priority;
    values[index] = value;
    size++;
  }
}
