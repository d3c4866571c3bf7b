package dev.reclaim.stress.soak;

import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.OrderedByteMap;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.collections.LongLongConsumer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Shows a map of bytes as a map of longs, so that it can take the same traffic. A number determines
 * the length and every byte of its encoding, and each encoding that comes back is checked in full.
 */
final class EncodedMap implements LongMap {
  private final ByteMap map;

  EncodedMap(ByteMap map) {
    this.map = map;
  }

  /** Keys sort as their numbers do, and most of them share their first six bytes. */
  private static DirectBuffer key(long key) {
    return encode(key, (int) (key % 41));
  }

  /** Most values are short, and one in 16 has up to 4 KiB. */
  private static DirectBuffer value(long value) {
    long bits = Tickets.hash(value) >>> 32;
    return encode(value, (int) (bits >>> 4) % (bits % 16 == 0 ? 4096 : 200));
  }

  private static DirectBuffer encode(long number, int padding) {
    byte[] bytes = new byte[Long.BYTES + padding];
    Arrays.fill(bytes, (byte) (Tickets.hash(number) >>> 56));
    UnsafeBuffer buffer = new UnsafeBuffer(bytes);
    buffer.putLong(0, number, ByteOrder.BIG_ENDIAN);
    return buffer;
  }

  private static long decodeKey(DirectBuffer bytes) {
    long key = bytes.getLong(0, ByteOrder.BIG_ENDIAN);
    Checks.that(key >= 0 && key(key).compareTo(bytes) == 0, "a torn key: ", key);
    return key;
  }

  private static long decodeValue(DirectBuffer bytes) {
    long value = bytes.getLong(0, ByteOrder.BIG_ENDIAN);
    Checks.that(value(value).compareTo(bytes) == 0, "a torn value: ", value);
    return value;
  }

  boolean isOrdered() {
    return map instanceof OrderedByteMap;
  }

  /** Scans an ordered map from one key up to and including another. */
  void scan(long from, long to, LongLongConsumer visitor) {
    ((OrderedByteMap) map)
        .scan(
            key(from),
            key(to + 1),
            Long.MAX_VALUE,
            (key, value) -> visitor.accept(decodeKey(key), decodeValue(value)));
  }

  @Override
  public boolean get(long key, LongConsumer sink) {
    ExpandableArrayBuffer target = new ExpandableArrayBuffer();
    int length = map.get(key(key), target);
    if (length != ByteMap.ABSENT) {
      sink.accept(decodeValue(new UnsafeBuffer(target.byteArray(), 0, length)));
    }
    return length != ByteMap.ABSENT;
  }

  @Override
  public long getOrDefault(long key, long absent) {
    long[] found = {absent};
    get(key, value -> found[0] = value);
    return found[0];
  }

  @Override
  public boolean containsKey(long key) {
    return map.containsKey(key(key));
  }

  @Override
  public boolean put(long key, long value) {
    return map.put(key(key), value(value));
  }

  @Override
  public boolean putIfAbsent(long key, long value) {
    return map.putIfAbsent(key(key), value(value));
  }

  @Override
  public boolean replace(long key, long expected, long value) {
    return map.replace(key(key), value(expected), value(value));
  }

  @Override
  public boolean remove(long key) {
    return map.remove(key(key));
  }

  @Override
  public boolean remove(long key, long expected) {
    return map.remove(key(key), value(expected));
  }

  @Override
  public long size() {
    return map.size();
  }

  @Override
  public void forEach(LongLongConsumer visitor) {
    map.forEach((key, value) -> visitor.accept(decodeKey(key), decodeValue(value)));
  }

  @Override
  public void close() {
    map.close();
  }
}
