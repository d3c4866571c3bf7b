package dev.reclaim.structures.support;

import dev.reclaim.Guard;
import dev.reclaim.collection.OrderedLongMap;
import org.agrona.collections.LongLongConsumer;

/** Adds ordered navigation. A scan proceeds in batches, and holds no guard between them. */
public abstract class AbstractOrderedLongMap extends AbstractLongMap implements OrderedLongMap {
  /**
   * Appends the entries from {@code from} to {@code to}, both included, in ascending order, until
   * the batch is full or there are no more. The batch starts empty, and {@code from <= to}.
   */
  protected abstract void collect(Guard guard, long from, long to, Batch batch);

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
    if (limit < 0) {
      throw new IllegalArgumentException("The limit of a scan cannot be negative: " + limit);
    }
    if (limit == 0 || from > to) {
      enter().close();
      return 0;
    }
    Batch batch = Batch.borrow();
    try {
      long visited = 0;
      for (long next = from; ; next = batch.lastKey() + 1) {
        batch.reset((int) Math.min(Batch.CAPACITY, limit - visited));
        try (Guard guard = enter()) {
          collect(guard, next, to, batch);
        }
        batch.forEach(visitor);
        visited += batch.size();
        if (batch.room() > 0 || visited == limit || batch.lastKey() == to) {
          return visited;
        }
      }
    } finally {
      batch.giveBack();
    }
  }
}
