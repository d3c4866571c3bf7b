package dev.reclaim.collection;

import org.agrona.collections.LongLongConsumer;

/**
 * A concurrent queue of (priority, value) pairs of any {@code long}s. The least priority comes
 * first; pairs with equal priorities come in any order.
 *
 * <p>Thread safety, callbacks and closing are as for {@link LongQueue}.
 */
public interface LongPriorityQueue extends AutoCloseable {
  /**
   * Adds a pair.
   *
   * @throws dev.reclaim.PoolExhaustedException if there is no room; nothing has changed
   */
  void push(long priority, long value);

  /** Removes a pair of least priority and passes it to {@code sink}; false if there is none. */
  boolean pop(LongLongConsumer sink);

  /** Passes a pair of least priority to {@code sink} and leaves it; false if there is none. */
  boolean peek(LongLongConsumer sink);

  /** Releases the memory, as {@link LongMap#close} does. */
  @Override
  void close();
}
