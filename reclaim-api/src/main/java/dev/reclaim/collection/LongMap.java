package dev.reclaim.collection;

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

  /** Returns the number of entries: exact at rest, and an estimate during updates. */
  long size();

  /**
   * Visits the entries, weakly consistently: each key that is present throughout is visited once,
   * no key twice, and each entry visited was in the map at some moment during the call.
   */
  void forEach(LongLongConsumer visitor);

  /**
   * Releases the map's memory as soon as the operations under way have finished. Never waits, does
   * nothing the second time, and leaves the reclaimer open.
   */
  @Override
  void close();
}
