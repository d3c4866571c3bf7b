package dev.reclaim.collection;

import java.util.function.LongConsumer;

/**
 * A concurrent stack or queue of any {@code long}s. The implementation says which value is next.
 *
 * <p>All methods are thread-safe and linearizable. Callbacks run after the operation has taken
 * effect, while no guard is held. After {@link #close}, every other method throws {@link
 * IllegalStateException}.
 */
public interface LongQueue extends AutoCloseable {
  /**
   * Adds a value.
   *
   * @throws dev.reclaim.PoolExhaustedException if there is no room; nothing has changed
   */
  void push(long value);

  /** Removes the next value and passes it to {@code sink}; returns false if there is none. */
  boolean pop(LongConsumer sink);

  /** Passes the next value to {@code sink} and leaves it; returns false if there is none. */
  boolean peek(LongConsumer sink);

  /** Releases the memory, as {@link LongMap#close} does. */
  @Override
  void close();
}
