package dev.reclaim.structures.hash.freezable;

import dev.reclaim.GuardLocal;
import dev.reclaim.structures.support.Padded;
import java.util.Arrays;

/** A private copy of some buckets' entries, in no order, from which new buckets are built. */
final class EntryBuffer extends Padded {
  static final GuardLocal<EntryBuffer> LOCAL = new GuardLocal<>(EntryBuffer::new);

  /** Keys and values by turns. Few are used; the rest keep other objects off the cache line. */
  private long[] words = new long[64];

  private int size;

  int size() {
    return size;
  }

  long key(int index) {
    return words[2 * index];
  }

  long value(int index) {
    return words[2 * index + 1];
  }

  /** Returns the key's index, or -1. */
  int indexOf(long key) {
    for (int i = 0; i < size; i++) {
      if (key(i) == key) {
        return i;
      }
    }
    return -1;
  }

  void clear() {
    size = 0;
  }

  void truncate(int newSize) {
    size = newSize;
  }

  void add(long key, long value) {
    if (2 * size == words.length) {
      words = Arrays.copyOf(words, 2 * words.length);
    }
    set(size++, key, value);
  }

  void set(int index, long key, long value) {
    words[2 * index] = key;
    words[2 * index + 1] = value;
  }

  void remove(int index) {
    size--;
    set(index, key(size), value(size));
  }

  /** Removes, from an index on, the entries whose hashes are not from one hash up to another. */
  void removeOutside(int start, KeyHash hashes, long from, long to) {
    for (int i = size - 1; i >= start; i--) {
      long hash = hashes.of(key(i));
      if (hash < from || hash >= to) {
        remove(i);
      }
    }
  }

  /** Moves the entries whose hashes are below the limit to the front, and returns their number. */
  int partition(KeyHash hashes, long limit) {
    int below = 0;
    for (int i = 0; i < size; i++) {
      long key = key(i);
      if (hashes.of(key) < limit) {
        long value = value(i);
        set(i, key(below), value(below));
        set(below++, key, value);
      }
    }
    return below;
  }
}
