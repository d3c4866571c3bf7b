package dev.reclaim.collection;

import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ByteMap} in the order of {@link java.util.Arrays#compareUnsigned(byte[], byte[])}: by
 * unsigned bytes, with a key before every longer one that starts with it.
 *
 * <p>A range includes its lower bound and excludes its upper one. The empty key is the least of
 * all, and the least key after any other is that key followed by a zero byte, so every interval can
 * be written this way. A bound may be longer than a key can be. To give an array or a {@code
 * ByteBuffer} as a bound, wrap it in an {@link UnsafeBuffer}.
 *
 * <p>The methods here are weakly consistent, like {@link #forEach}: an entry that they report was
 * in the map at some moment during the call, and they never pass over a key that is present
 * throughout.
 */
public interface OrderedByteMap extends ByteMap {
  /**
   * Visits in ascending order the entries with {@code from <= key < to}, and stops after {@code
   * limit} of them. The range is empty unless {@code from < to}.
   *
   * @param to null for no upper bound
   * @return the number of entries visited
   * @throws IllegalArgumentException if the limit is negative
   */
  long scan(
      DirectBuffer from,
      @Nullable DirectBuffer to,
      long limit,
      BiConsumer<DirectBuffer, DirectBuffer> visitor);

  /** Like {@link #scan}, over the same range, but starts at its greatest key and goes down. */
  long scanDescending(
      DirectBuffer from,
      @Nullable DirectBuffer to,
      long limit,
      BiConsumer<DirectBuffer, DirectBuffer> visitor);

  /** Like {@link #scan}, over the keys that start with {@code prefix}. */
  default long scanPrefix(
      DirectBuffer prefix, long limit, BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    return scan(prefix, ByteDefaults.endOfPrefix(prefix), limit, visitor);
  }

  /** Like {@link #scanDescending}, over the keys that start with {@code prefix}. */
  default long scanPrefixDescending(
      DirectBuffer prefix, long limit, BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    return scanDescending(prefix, ByteDefaults.endOfPrefix(prefix), limit, visitor);
  }

  /** Passes the entry with the least key to {@code sink}; returns false if there is none. */
  default boolean first(BiConsumer<DirectBuffer, DirectBuffer> sink) {
    return scan(ByteDefaults.EMPTY, null, 1, sink) == 1;
  }

  /** Passes the entry with the greatest key to {@code sink}; returns false if there is none. */
  default boolean last(BiConsumer<DirectBuffer, DirectBuffer> sink) {
    return scanDescending(ByteDefaults.EMPTY, null, 1, sink) == 1;
  }

  /** Passes on the entry with the greatest key at most {@code key}; false if there is none. */
  default boolean floor(DirectBuffer key, BiConsumer<DirectBuffer, DirectBuffer> sink) {
    return scanDescending(ByteDefaults.EMPTY, ByteDefaults.successor(key), 1, sink) == 1;
  }

  /** Passes on the entry with the least key at least {@code key}; false if there is none. */
  default boolean ceiling(DirectBuffer key, BiConsumer<DirectBuffer, DirectBuffer> sink) {
    return scan(key, null, 1, sink) == 1;
  }

  /** Visits all entries in ascending order. */
  @Override
  default void forEach(BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    scan(ByteDefaults.EMPTY, null, Long.MAX_VALUE, visitor);
  }
}
