package dev.reclaim.structures.support;

import org.agrona.collections.LongLongConsumer;

/** The entries that a scan copies out under one guard, to be visited after the guard has closed. */
public final class Batch extends Padded {
  static final int CAPACITY = 128;

  private static final ThreadLocal<Batch> CACHED = ThreadLocal.withInitial(Batch::new);

  private final long[] keys = new long[CAPACITY];
  private final long[] values = new long[CAPACITY];
  private int size;
  private int limit;
  private boolean borrowed;

  private Batch() {}

  /** Returns the thread's own batch, or a new one for a scan inside another's visitor. */
  static Batch borrow() {
    Batch cached = CACHED.get();
    Batch batch = cached.borrowed ? new Batch() : cached;
    batch.borrowed = true;
    return batch;
  }

  void giveBack() {
    borrowed = false;
  }

  void reset(int newLimit) {
    size = 0;
    limit = newLimit;
  }

  /** Appends an entry, whose key must exceed the last one's; returns false if it is now full. */
  public boolean add(long key, long value) {
    keys[size] = key;
    values[size] = value;
    return ++size < limit;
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
