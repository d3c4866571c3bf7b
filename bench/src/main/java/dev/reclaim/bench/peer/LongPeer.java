package dev.reclaim.bench.peer;

import dev.reclaim.collection.LongMap;
import java.util.function.LongConsumer;

/**
 * What the fetched maps of {@code long}s share. They have only the operations that workloads use.
 */
public abstract class LongPeer implements LongMap {
  /** For subclasses. */
  protected LongPeer() {}

  /** Takes {@link Long#MIN_VALUE} for absent, which the workloads never store. */
  @Override
  public final boolean get(long key, LongConsumer sink) {
    long value = getOrDefault(key, Long.MIN_VALUE);
    if (value != Long.MIN_VALUE) {
      sink.accept(value);
    }
    return value != Long.MIN_VALUE;
  }

  @Override
  public final boolean containsKey(long key) {
    return getOrDefault(key, Long.MIN_VALUE) != Long.MIN_VALUE;
  }

  @Override
  public final boolean replace(long key, long expected, long value) {
    throw new UnsupportedOperationException("No workload replaces a value conditionally");
  }

  @Override
  public final boolean remove(long key, long expected) {
    throw new UnsupportedOperationException("No workload removes a value conditionally");
  }
}
