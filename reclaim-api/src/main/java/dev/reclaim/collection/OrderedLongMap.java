package dev.reclaim.collection;

import org.agrona.collections.LongLongConsumer;

/**
 * A {@link LongMap} in the signed order of its keys.
 *
 * <p>The methods here are weakly consistent, like {@link #forEach}: an entry that they report was
 * in the map at some moment during the call, and they never pass over a key that is present
 * throughout.
 */
public interface OrderedLongMap extends LongMap {
  /** Passes the entry with the least key to {@code sink}; returns false if there is none. */
  default boolean first(LongLongConsumer sink) {
    return ceiling(Long.MIN_VALUE, sink);
  }

  /** Passes the entry with the greatest key to {@code sink}; returns false if there is none. */
  default boolean last(LongLongConsumer sink) {
    return floor(Long.MAX_VALUE, sink);
  }

  /** Passes on the entry with the greatest key at most {@code key}; false if there is none. */
  boolean floor(long key, LongLongConsumer sink);

  /** Passes on the entry with the least key at least {@code key}; false if there is none. */
  default boolean ceiling(long key, LongLongConsumer sink) {
    return scan(key, Long.MAX_VALUE, 1, sink) == 1;
  }

  /**
   * Visits in ascending order the entries with keys from {@code from} to {@code to}, both included,
   * and stops after {@code limit} of them. The range is empty if {@code from > to}.
   *
   * @return the number of entries visited
   * @throws IllegalArgumentException if the limit is negative
   */
  long scan(long from, long to, long limit, LongLongConsumer visitor);

  /**
   * Like {@link #scan}, over the same range, but starts at its greatest key and goes down.
   *
   * <p>The default calls {@link #floor} for each entry.
   *
   * @return the number of entries visited
   * @throws IllegalArgumentException if the limit is negative
   */
  default long scanDescending(long from, long to, long limit, LongLongConsumer visitor) {
    if (limit <= 0 || from > to) {
      // An empty ascending scan refuses a negative limit or a closed map, as this one must.
      return scan(Long.MAX_VALUE, Long.MIN_VALUE, limit, visitor);
    }
    long[] entry = new long[2];
    LongLongConsumer keep =
        (key, value) -> {
          entry[0] = key;
          entry[1] = value;
        };
    long visited = 0;
    for (long next = to; floor(next, keep) && entry[0] >= from; next = entry[0] - 1) {
      visitor.accept(entry[0], entry[1]);
      if (++visited == limit || entry[0] == from) {
        break;
      }
    }
    return visited;
  }

  /** Visits all entries in ascending order. */
  @Override
  default void forEach(LongLongConsumer visitor) {
    scan(Long.MIN_VALUE, Long.MAX_VALUE, Long.MAX_VALUE, visitor);
  }
}
