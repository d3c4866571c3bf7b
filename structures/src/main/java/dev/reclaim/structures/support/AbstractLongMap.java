package dev.reclaim.structures.support;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.collection.LongMap;
import java.util.Objects;
import java.util.function.LongConsumer;

/**
 * Reduces a map's single-key methods to one lookup and one update. It borrows the guard, counts the
 * entries, and runs users' callbacks after the guard has closed.
 */
public abstract class AbstractLongMap implements LongMap {
  /** The keys that {@link #lookupAll} is given at a time. The guard is refreshed in between. */
  protected static final int LOOKUPS_AT_ONCE = 64;

  static {
    Preload.classes(Found.class, Update.class, Outcome.class);
  }

  private final EntryCount size = new EntryCount();

  /** Returns one of the map's pools, which is closed when the map is. */
  protected abstract NodePool pool();

  /** Borrows a guard for a call, and so throws if the map is closed. */
  public final Guard enter() {
    return pool().enter();
  }

  /** Tells whether the key is present, and if so records its entry in {@code found}. */
  protected abstract boolean lookup(Guard guard, long key, Found found);

  /** Returns the key's value, or {@code absent}. A map may have a faster way than a lookup. */
  protected long valueOrDefault(Guard guard, long key, long absent) {
    Found found = guard.local(Found.LOCAL);
    return lookup(guard, key, found) ? found.value : absent;
  }

  /**
   * Applies an update atomically. If this throws, the update must not have taken effect.
   *
   * @param expected for {@link Update#appliesTo}
   * @param value the new value, unless the update removes
   */
  protected abstract Outcome update(
      Guard guard, Update update, long key, long expected, long value);

  /**
   * Does the work of {@link #getAll} for the indexes from {@code from} up to {@code to}. Unless it
   * is overridden, it looks up one key after another.
   */
  protected int lookupAll(
      Guard guard, long[] keys, int from, int to, long[] values, boolean[] present) {
    Found found = guard.local(Found.LOCAL);
    int hits = 0;
    for (int i = from; i < to; i++) {
      present[i] = lookup(guard, keys[i], found);
      if (present[i]) {
        values[i] = found.value;
        hits++;
      }
      guard.refresh();
    }
    return hits;
  }

  @Override
  public final boolean get(long key, LongConsumer sink) {
    long value;
    try (Guard guard = enter()) {
      Found found = guard.local(Found.LOCAL);
      if (!lookup(guard, key, found)) {
        return false;
      }
      value = found.value;
    }
    sink.accept(value);
    return true;
  }

  @Override
  public final long getOrDefault(long key, long absent) {
    try (Guard guard = enter()) {
      return valueOrDefault(guard, key, absent);
    }
  }

  @Override
  public final boolean containsKey(long key) {
    try (Guard guard = enter()) {
      return lookup(guard, key, guard.local(Found.LOCAL));
    }
  }

  @Override
  public final long getOrDefault(Guard guard, long key, long absent) {
    return valueOrDefault(adopt(guard), key, absent);
  }

  @Override
  public final boolean containsKey(Guard guard, long key) {
    return lookup(adopt(guard), key, guard.local(Found.LOCAL));
  }

  @Override
  public final int getAll(long[] keys, int count, long[] values, boolean[] present) {
    int shortest = Math.min(keys.length, Math.min(values.length, present.length));
    Objects.checkFromIndexSize(0, count, shortest);
    int hits = 0;
    try (Guard guard = enter()) {
      for (int from = 0; from < count; ) {
        int to = from + Math.min(LOOKUPS_AT_ONCE, count - from);
        hits += lookupAll(guard, keys, from, to, values, present);
        guard.refresh();
        from = to;
      }
    }
    return hits;
  }

  @Override
  public final boolean put(long key, long value) {
    return apply(Update.PUT, key, 0, value) == Outcome.INSERTED;
  }

  @Override
  public final boolean put(Guard guard, long key, long value) {
    return apply(adopt(guard), Update.PUT, key, 0, value) == Outcome.INSERTED;
  }

  @Override
  public final boolean putIfAbsent(long key, long value) {
    return apply(Update.PUT_IF_ABSENT, key, 0, value) == Outcome.INSERTED;
  }

  @Override
  public final boolean putIfAbsent(Guard guard, long key, long value) {
    return apply(adopt(guard), Update.PUT_IF_ABSENT, key, 0, value) == Outcome.INSERTED;
  }

  @Override
  public final boolean replace(long key, long expected, long value) {
    return apply(Update.REPLACE_IF_EQUAL, key, expected, value) == Outcome.REPLACED;
  }

  @Override
  public final boolean replace(Guard guard, long key, long expected, long value) {
    return apply(adopt(guard), Update.REPLACE_IF_EQUAL, key, expected, value) == Outcome.REPLACED;
  }

  @Override
  public final boolean remove(long key) {
    return apply(Update.REMOVE, key, 0, 0) == Outcome.REMOVED;
  }

  @Override
  public final boolean remove(Guard guard, long key) {
    return apply(adopt(guard), Update.REMOVE, key, 0, 0) == Outcome.REMOVED;
  }

  @Override
  public final boolean remove(long key, long expected) {
    return apply(Update.REMOVE_IF_EQUAL, key, expected, 0) == Outcome.REMOVED;
  }

  @Override
  public final boolean remove(Guard guard, long key, long expected) {
    return apply(adopt(guard), Update.REMOVE_IF_EQUAL, key, expected, 0) == Outcome.REMOVED;
  }

  @Override
  public final long size() {
    enter().close();
    return countedEntries();
  }

  /** Returns the size estimate without borrowing a guard. It reads every thread's counter. */
  protected final long countedEntries() {
    return size.sum();
  }

  /** Checks a caller's guard, and makes it as good as a newly borrowed one. */
  private Guard adopt(Guard guard) {
    guard.require(pool());
    guard.refresh();
    return guard;
  }

  private Outcome apply(Update update, long key, long expected, long value) {
    try (Guard guard = enter()) {
      return apply(guard, update, key, expected, value);
    }
  }

  private Outcome apply(Guard guard, Update update, long key, long expected, long value) {
    Outcome outcome = update(guard, update, key, expected, value);
    size.record(outcome);
    return outcome;
  }
}
