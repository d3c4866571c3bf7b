package dev.reclaim.internal.scheme;

import java.util.Arrays;

/** What one scan saw in the slots: filled, sorted, then searched. Reused from scan to scan. */
public final class SortedLongs {
  private long[] values = new long[64];
  private int size;

  /** Creates an empty set. */
  public SortedLongs() {}

  /** Forgets every value. */
  public void clear() {
    size = 0;
  }

  /** Adds a value. The set cannot be searched until it has been sorted again. */
  public void add(long value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
    }
    values[size++] = value;
  }

  /** Makes the set ready for searches. */
  public void sort() {
    Arrays.sort(values, 0, size);
  }

  /** Tells whether the value was added. */
  public boolean contains(long value) {
    return Arrays.binarySearch(values, 0, size, value) >= 0;
  }

  /** Returns the least value that is at least {@code from}, or {@link Long#MAX_VALUE}. */
  public long ceiling(long from) {
    int index = Arrays.binarySearch(values, 0, size, from);
    int position = index >= 0 ? index : -index - 1;
    return position < size ? values[position] : Long.MAX_VALUE;
  }
}
