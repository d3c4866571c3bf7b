package dev.reclaim.collection;

import dev.reclaim.Guard;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.agrona.collections.LongLongConsumer;

/**
 * A concurrent map from any {@code long} to any {@code long}, with no reserved values.
 *
 * <p>All methods are thread-safe, and those on a single key are linearizable. Callbacks run while
 * the map holds no guard, and may use the map. An update that throws {@link
 * dev.reclaim.PoolExhaustedException} has not changed the contents. After {@link #close}, every
 * other method throws {@link IllegalStateException}.
 *
 * <p>To learn which value an update displaces, read it and then use {@link #replace} or {@link
 * #remove(long, long)}, again if that fails.
 *
 * <h2>Many calls under one guard</h2>
 *
 * Each call borrows a guard and returns it. A hot loop can instead borrow one from the map's
 * reclaimer, and pass it to the calls of any maps on that reclaimer:
 *
 * <pre>{@code
 * try (Guard guard = reclaimer.enter()) {
 *   for (long id : ids) {
 *     totals.put(guard, id, prices.getOrDefault(guard, id, 0));
 *   }
 * }
 * }</pre>
 *
 * <p>The calls are not atomic together. Each {@linkplain Guard#refresh refreshes} the guard, so a
 * long loop does not hold up reclamation, and nothing that the caller protected with that guard
 * stays protected. Do not block while it is open. A guard of another reclaimer is refused with
 * {@link IllegalArgumentException}. A guard that was borrowed before {@link #close} can go on using
 * the map until it is returned. A map that has no use for guards ignores the argument.
 */
public interface LongMap extends AutoCloseable {
  /** Passes the key's value to {@code sink}; returns false if the key is absent. */
  boolean get(long key, LongConsumer sink);

  /** Returns the key's value, or {@code absent} if it has none. */
  long getOrDefault(long key, long absent);

  /** Tells whether the key is present. */
  boolean containsKey(long key);

  /** Sets the key's value; returns true if the key was absent. */
  boolean put(long key, long value);

  /** Adds the entry unless the key is present; returns true if it was added. */
  boolean putIfAbsent(long key, long value);

  /** Sets the key's value if it is {@code expected}; returns true if it was. */
  boolean replace(long key, long expected, long value);

  /** Removes the key; returns true if it was present. */
  boolean remove(long key);

  /** Removes the key if its value is {@code expected}; returns true if it was. */
  boolean remove(long key, long expected);

  /** Like {@link #getOrDefault(long, long)}, under the caller's guard. */
  default long getOrDefault(Guard guard, long key, long absent) {
    return getOrDefault(key, absent);
  }

  /** Like {@link #containsKey(long)}, under the caller's guard. */
  default boolean containsKey(Guard guard, long key) {
    return containsKey(key);
  }

  /** Like {@link #put(long, long)}, under the caller's guard. */
  default boolean put(Guard guard, long key, long value) {
    return put(key, value);
  }

  /** Like {@link #putIfAbsent(long, long)}, under the caller's guard. */
  default boolean putIfAbsent(Guard guard, long key, long value) {
    return putIfAbsent(key, value);
  }

  /** Like {@link #replace(long, long, long)}, under the caller's guard. */
  default boolean replace(Guard guard, long key, long expected, long value) {
    return replace(key, expected, value);
  }

  /** Like {@link #remove(long)}, under the caller's guard. */
  default boolean remove(Guard guard, long key) {
    return remove(key);
  }

  /** Like {@link #remove(long, long)}, under the caller's guard. */
  default boolean remove(Guard guard, long key, long expected) {
    return remove(key, expected);
  }

  /**
   * Looks up the first {@code count} keys. That can be faster than a loop of gets, because the map
   * may wait for several cache misses at once. Each lookup is linearizable by itself, but they
   * happen in no particular order and are not a snapshot.
   *
   * @param values receives each key's value at the key's index, and is left alone if it is absent
   * @param present receives, at each key's index, whether the key is present
   * @return the number of keys that were present
   * @throws IndexOutOfBoundsException if {@code count} is negative or past the end of an array
   */
  default int getAll(long[] keys, int count, long[] values, boolean[] present) {
    int shortest = Math.min(keys.length, Math.min(values.length, present.length));
    Objects.checkFromIndexSize(0, count, shortest);
    int hits = 0;
    for (int i = 0; i < count; i++) {
      int index = i;
      present[i] = get(keys[i], value -> values[index] = value);
      hits += present[i] ? 1 : 0;
    }
    return hits;
  }

  /** Returns the number of entries: exact at rest, and an estimate during updates. */
  long size();

  /**
   * Visits the entries, weakly consistently: each key that is present throughout is visited once,
   * no key twice, and each entry visited was in the map at some moment during the call.
   */
  void forEach(LongLongConsumer visitor);

  /**
   * Releases the map's memory as soon as the operations under way have finished. Does not wait for
   * them, does nothing the second time, and leaves the reclaimer open.
   */
  @Override
  void close();
}
