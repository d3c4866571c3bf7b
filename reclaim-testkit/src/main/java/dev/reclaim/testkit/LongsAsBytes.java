package dev.reclaim.testkit;

import static dev.reclaim.testkit.internal.AwkwardBytes.key;
import static dev.reclaim.testkit.internal.AwkwardBytes.keyOf;
import static dev.reclaim.testkit.internal.AwkwardBytes.toArray;
import static dev.reclaim.testkit.internal.AwkwardBytes.toBuffer;

import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.OrderedByteMap;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.testkit.internal.AwkwardBytes;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import org.agrona.DirectBuffer;
import org.agrona.collections.LongLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A byte map that stands in for a map of {@code long}s, through {@link AwkwardBytes}. Where the
 * byte map has two ways to do something, the arguments decide which is taken, so that races meet
 * both. The ordered methods need an {@link OrderedByteMap}.
 */
final class LongsAsBytes implements OrderedLongMap {
  private final ByteMap map;
  private final AwkwardBytes values;

  LongsAsBytes(ByteMap map, AwkwardBytes values) {
    this.map = map;
    this.values = values;
  }

  ByteMap bytes() {
    return map;
  }

  @Override
  public boolean get(long key, LongConsumer sink) {
    byte[] value = key % 2 == 0 ? map.get(key(key)) : viewed(key);
    if (value != null) {
      sink.accept(values.valueOf(value));
    }
    return value != null;
  }

  private byte @Nullable [] viewed(long key) {
    byte[][] copy = new byte[1][];
    return map.view(key(key), view -> copy[0] = view.toArray()) ? copy[0] : null;
  }

  @Override
  public long getOrDefault(long key, long absent) {
    byte[] value = key % 2 == 0 ? viewed(key) : map.get(key(key));
    return value == null ? absent : values.valueOf(value);
  }

  @Override
  public boolean containsKey(long key) {
    return map.containsKey(key(key));
  }

  @Override
  public boolean put(long key, long value) {
    return map.put(key(key), values.value(value));
  }

  @Override
  public boolean putIfAbsent(long key, long value) {
    return map.putIfAbsent(toBuffer(key(key)), toBuffer(values.value(value)));
  }

  @Override
  public boolean replace(long key, long expected, long value) {
    if (key % 3 != 0) {
      return map.replace(key(key), values.value(expected), values.value(value));
    }
    boolean[] matched = {false};
    map.compute(
        toBuffer(key(key)),
        current -> {
          matched[0] = current != null && values.valueOf(toArray(current)) == expected;
          return matched[0] ? toBuffer(values.value(value)) : current;
        });
    return matched[0];
  }

  @Override
  public boolean remove(long key) {
    return map.remove(key(key));
  }

  @Override
  public boolean remove(long key, long expected) {
    return map.remove(toBuffer(key(key)), toBuffer(values.value(expected)));
  }

  @Override
  public long size() {
    return map.size();
  }

  @Override
  public void forEach(LongLongConsumer visitor) {
    map.forEach(decoding(visitor));
  }

  @Override
  public boolean floor(long key, LongLongConsumer sink) {
    return ordered().floor(toBuffer(key(key)), decoding(sink));
  }

  @Override
  public boolean ceiling(long key, LongLongConsumer sink) {
    return ordered().ceiling(toBuffer(key(key)), decoding(sink));
  }

  @Override
  public long scan(long from, long to, long limit, LongLongConsumer visitor) {
    return ordered().scan(toBuffer(key(from)), after(to), limit, decoding(visitor));
  }

  @Override
  public long scanDescending(long from, long to, long limit, LongLongConsumer visitor) {
    return ordered().scanDescending(toBuffer(key(from)), after(to), limit, decoding(visitor));
  }

  /** Returns the upper bound of a range that ends with this key. */
  private static @Nullable DirectBuffer after(long key) {
    byte[] bytes = key(key);
    return key == Long.MAX_VALUE ? null : toBuffer(Arrays.copyOf(bytes, bytes.length + 1));
  }

  private BiConsumer<DirectBuffer, DirectBuffer> decoding(LongLongConsumer sink) {
    return (key, value) -> sink.accept(keyOf(key), values.valueOf(toArray(value)));
  }

  private OrderedByteMap ordered() {
    return (OrderedByteMap) map;
  }

  @Override
  public void close() {
    map.close();
  }
}
