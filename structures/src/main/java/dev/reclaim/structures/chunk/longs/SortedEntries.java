package dev.reclaim.structures.chunk.longs;

import dev.reclaim.structures.chunk.shared.Leaf;
import java.util.Arrays;

/**
 * The entries of up to two chunks, sorted by key, in one thread's private memory. An entry of a
 * branch is a child under the greatest key in its range.
 */
final class SortedEntries {
  final long[] keys = new long[2 * Leaf.MAX_ENTRIES];
  final long[] values = new long[2 * Leaf.MAX_ENTRIES];
  private int size;

  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }

  /** Makes a gap of {@code added} entries in the place of some that start at the index. */
  void splice(int index, int removed, int added) {
    int after = size - index - removed;
    System.arraycopy(keys, index + removed, keys, index + added, after);
    System.arraycopy(values, index + removed, values, index + added, after);
    size += added - removed;
  }

  void set(int index, long key, long value) {
    keys[index] = key;
    values[index] = value;
  }

  /** Adds an entry, or changes the value of the one with this key. */
  void put(long key, long value) {
    int index = Arrays.binarySearch(keys, 0, size, key);
    if (index < 0) {
      index = ~index;
      splice(index, 0, 1);
    }
    set(index, key, value);
  }

  /** Removes the entry with this key, which must be present. */
  void remove(long key) {
    splice(Arrays.binarySearch(keys, 0, size, key), 1, 0);
  }
}
