package dev.reclaim.structures.support;

import dev.reclaim.Guard;
import dev.reclaim.collection.OrderedLongMap;
import org.agrona.collections.LongLongConsumer;

/** Adds ordered navigation. A scan proceeds in batches, and holds no guard between them. */
public abstract class AbstractOrderedLongMap extends AbstractLongMap implements OrderedLongMap {
  static {
    Preload.classes(Batch.class);
  }

  /**
   * Appends the entries from {@code from} to {@code to}, both included, in ascending order, until
   * the batch is full or there are no more. The batch starts empty, and {@code from <= to}.
   */
  protected abstract void collect(Guard guard, long from, long to, Batch batch);

  /**
   * Like {@link #collect}, from {@code from} down to {@code to}, where {@code from >= to}. Unless
   * it is overridden, it searches afresh for each entry.
   */
  protected void collectDescending(Guard guard, long from, long to, Batch batch) {
    Found found = guard.local(Found.LOCAL);
    long next = from;
    while (findFloor(guard, next, found)
        && found.key >= to
        && batch.add(found.key, found.value)
        && found.key > to) {
      next = found.key - 1;
      guard.refresh();
    }
  }

  /** Tells whether some key is at most {@code key}, and if so records the greatest's entry. */
  protected abstract boolean findFloor(Guard guard, long key, Found found);

  @Override
  public final boolean floor(long key, LongLongConsumer sink) {
    long floorKey;
    long value;
    try (Guard guard = enter()) {
      Found found = guard.local(Found.LOCAL);
      if (!findFloor(guard, key, found)) {
        return false;
      }
      floorKey = found.key;
      value = found.value;
    }
    sink.accept(floorKey, value);
    return true;
  }

  @Override
  public final long scan(long from, long to, long limit, LongLongConsumer visitor) {
    return scanInBatches(from, to, /* descending= */ false, limit, visitor);
  }

  @Override
  public final long scanDescending(long from, long to, long limit, LongLongConsumer visitor) {
    return scanInBatches(to, from, /* descending= */ true, limit, visitor);
  }

  private long scanInBatches(
      long from, long to, boolean descending, long limit, LongLongConsumer visitor) {
    if (limit < 0) {
      throw new IllegalArgumentException("The limit of a scan cannot be negative: " + limit);
    }
    if (limit == 0 || (descending ? from < to : from > to)) {
      enter().close();
      return 0;
    }
    Batch batch = Batch.SPARES.take();
    try {
      long visited = 0;
      for (long next = from; ; next = batch.lastKey() + (descending ? -1 : 1)) {
        batch.reset((int) Math.min(Batch.CAPACITY, limit - visited));
        try (Guard guard = enter()) {
          if (descending) {
            collectDescending(guard, next, to, batch);
          } else {
            collect(guard, next, to, batch);
          }
        }
        batch.forEach(visitor);
        visited += batch.size();
        if (batch.room() > 0 || visited == limit || batch.lastKey() == to) {
          return visited;
        }
      }
    } finally {
      Batch.SPARES.giveBack(batch);
    }
  }
}
