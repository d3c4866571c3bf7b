package dev.reclaim.structures.support;

import dev.reclaim.Guard;
import dev.reclaim.collection.LongMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongConsumer;

/**
 * Reduces a map's single-key methods to one lookup and one update. It borrows the guard, counts the
 * entries, and runs users' callbacks after the guard has closed.
 */
public abstract class AbstractLongMap implements LongMap {
  private final LongAdder size = new LongAdder();

  /** Borrows a guard from one of the map's pools, and so throws if the map is closed. */
  protected abstract Guard enter();

  /** Tells whether the key is present, and if so records its entry in {@code found}. */
  protected abstract boolean lookup(Guard guard, long key, Found found);

  /**
   * Applies an update atomically. If this throws, the update must not have taken effect.
   *
   * @param expected for {@link Update#appliesTo}
   * @param value the new value, unless the update removes
   */
  protected abstract Outcome update(
      Guard guard, Update update, long key, long expected, long value);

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
      Found found = guard.local(Found.LOCAL);
      return lookup(guard, key, found) ? found.value : absent;
    }
  }

  @Override
  public final boolean containsKey(long key) {
    try (Guard guard = enter()) {
      return lookup(guard, key, guard.local(Found.LOCAL));
    }
  }

  @Override
  public final boolean put(long key, long value) {
    return apply(Update.PUT, key, 0, value) == Outcome.INSERTED;
  }

  @Override
  public final boolean putIfAbsent(long key, long value) {
    return apply(Update.PUT_IF_ABSENT, key, 0, value) == Outcome.INSERTED;
  }

  @Override
  public final boolean replace(long key, long expected, long value) {
    return apply(Update.REPLACE_IF_EQUAL, key, expected, value) == Outcome.REPLACED;
  }

  @Override
  public final boolean remove(long key) {
    return apply(Update.REMOVE, key, 0, 0) == Outcome.REMOVED;
  }

  @Override
  public final boolean remove(long key, long expected) {
    return apply(Update.REMOVE_IF_EQUAL, key, expected, 0) == Outcome.REMOVED;
  }

  @Override
  public final long size() {
    enter().close();
    return countedEntries();
  }

  /** Returns the size estimate without borrowing a guard. It reads every thread's counter. */
  protected final long countedEntries() {
    return Math.max(0, size.sum());
  }

  private Outcome apply(Update update, long key, long expected, long value) {
    Outcome outcome;
    try (Guard guard = enter()) {
      outcome = update(guard, update, key, expected, value);
    }
    if (outcome == Outcome.INSERTED) {
      size.increment();
    } else if (outcome == Outcome.REMOVED) {
      size.decrement();
    }
    return outcome;
  }
}
