package dev.reclaim.structures.support;

import org.agrona.collections.LongLongConsumer;

/** The entries that a scan copies out under one guard, to be visited after the guard has closed. */
public final class Batch extends Padded {
  static final int CAPACITY = 128;

  static final Spares<Batch> SPARES = new Spares<>(Batch::new);

  private final long[] keys = new long[CAPACITY];
  private final long[] values = new long[CAPACITY];
  private int size;
  private int limit;

  private Batch() {}

  void reset(int newLimit) {
    size = 0;
    limit = newLimit;
  }

  /** Appends the scan's next entry; returns false if the batch is now full. */
  public boolean add(long key, long value) {
    keys[size] = key;
    values[size] = value;
    return ++size < limit;
  }

  /** Appends entries that must fit, and returns the first's index. The caller sets each. */
  public int extend(int count) {
    size += count;
    return size - count;
  }

  /** Returns the array of keys, in which to fill in the entries that {@link #extend} added. */
  public long[] keys() {
    return keys;
  }

  /** Returns the array of values, which goes with {@link #keys}. */
  public long[] values() {
    return values;
  }

  /** Returns the number of entries. */
  public int size() {
    return size;
  }

  /** Returns how many more entries fit. */
  public int room() {
    return limit - size;
  }

  /** Returns the last entry's key, from which a search that has to start again can go on. */
  public long lastKey() {
    return keys[size - 1];
  }

  /** Drops the entries after the first {@code newSize}, for instance when a validation fails. */
  public void truncate(int newSize) {
    size = newSize;
  }

  void forEach(LongLongConsumer visitor) {
    for (int i = 0; i < size; i++) {
      visitor.accept(keys[i], values[i]);
    }
  }
}
