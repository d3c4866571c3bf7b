package dev.reclaim.hazard;

import java.util.Arrays;

/** What one scan saw in the slots: filled, sorted, then searched. Reused from scan to scan. */
final class SortedLongs {
  private long[] values = new long[16];
  private int size;

  void clear() {
    size = 0;
  }

  void add(long value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
    }
    values[size++] = value;
  }

  void sort() {
    Arrays.sort(values, 0, size);
  }

  boolean contains(long value) {
    return Arrays.binarySearch(values, 0, size, value) >= 0;
  }

  /** Returns the least value that is at least {@code from}, or {@link Long#MAX_VALUE}. */
  long ceiling(long from) {
    int index = Arrays.binarySearch(values, 0, size, from);
    int position = index >= 0 ? index : -index - 1;
    return position < size ? values[position] : Long.MAX_VALUE;
  }
}
