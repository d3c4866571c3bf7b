package dev.reclaim.structures.chunk;

import dev.reclaim.structures.support.Padded;
import java.util.Arrays;

/** The entries of up to two chunks, sorted by key, in one thread's private memory. */
final class Entries extends Padded {
  private final long[] keys = new long[2 * Leaf.MAX_ENTRIES];
  private final long[] values = new long[2 * Leaf.MAX_ENTRIES];
  private int size;

  int size() {
    return size;
  }

  long key(int index) {
    return keys[index];
  }

  long value(int index) {
    return values[index];
  }

  /** Returns the index of the key, or a negative number if it is absent. */
  int indexOf(long key) {
    return Arrays.binarySearch(keys, 0, size, key);
  }

  void clear() {
    size = 0;
  }

  /** Adds an entry with a new key. Takes one step if the keys arrive in order, as most do. */
  void add(long key, long value) {
    int index = size++;
    for (; index > 0 && keys[index - 1] > key; index--) {
      keys[index] = keys[index - 1];
      values[index] = values[index - 1];
    }
    keys[index] = key;
    values[index] = value;
  }

  /** Adds the entries that are live in this state of the leaf. */
  void addLeaf(long leaf, long state) {
    for (long left = Leaf.live(state); left != 0; left &= left - 1) {
      int entry = Long.numberOfTrailingZeros(left);
      add(Leaf.key(leaf, entry), Leaf.value(leaf, entry));
    }
  }

  /** Adds the children of a frozen branch, each under the greatest key in its range. */
  void addBranch(long branch) {
    for (int child = 0, count = Branch.count(branch); child < count; child++) {
      add(Branch.key(branch, child), Link.target(Branch.link(branch, child)));
    }
  }

  void remove(int index, int count) {
    size -= count;
    System.arraycopy(keys, index + count, keys, index, size - index);
    System.arraycopy(values, index + count, values, index, size - index);
  }
}
