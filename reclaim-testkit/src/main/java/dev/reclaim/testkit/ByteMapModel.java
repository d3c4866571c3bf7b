package dev.reclaim.testkit;

import static dev.reclaim.testkit.internal.AwkwardBytes.toArray;

import dev.reclaim.collection.OrderedByteMap;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** What a byte map should do, according to {@link TreeMap}. Not thread-safe. */
final class ByteMapModel implements OrderedByteMap {
  private final NavigableMap<byte[], byte[]> map = new TreeMap<>(Arrays::compareUnsigned);

  @Override
  public int get(DirectBuffer key, MutableDirectBuffer target) {
    byte[] value = map.get(toArray(key));
    if (value == null) {
      return ABSENT;
    }
    target.putBytes(0, value);
    return value.length;
  }

  @Override
  public boolean put(DirectBuffer key, DirectBuffer value) {
    return map.put(toArray(key), toArray(value)) == null;
  }

  @Override
  public boolean putIfAbsent(DirectBuffer key, DirectBuffer value) {
    return map.putIfAbsent(toArray(key), toArray(value)) == null;
  }

  @Override
  public boolean replace(DirectBuffer key, DirectBuffer expected, DirectBuffer value) {
    return remove(key, expected) && put(key, value);
  }

  @Override
  public boolean remove(DirectBuffer key) {
    return map.remove(toArray(key)) != null;
  }

  @Override
  public boolean remove(DirectBuffer key, DirectBuffer expected) {
    return Arrays.equals(map.get(toArray(key)), toArray(expected)) && remove(key);
  }

  @Override
  public long size() {
    return map.size();
  }

  @Override
  public long scan(
      DirectBuffer from,
      @Nullable DirectBuffer to,
      long limit,
      BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    return visit(range(from, to), limit, visitor);
  }

  @Override
  public long scanDescending(
      DirectBuffer from,
      @Nullable DirectBuffer to,
      long limit,
      BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    return visit(range(from, to).descendingMap(), limit, visitor);
  }

  private NavigableMap<byte[], byte[]> range(DirectBuffer from, @Nullable DirectBuffer to) {
    byte[] low = toArray(from);
    if (to == null) {
      return map.tailMap(low, true);
    }
    byte[] high = toArray(to);
    return map.subMap(low, true, Arrays.compareUnsigned(low, high) < 0 ? high : low, false);
  }

  private static long visit(
      Map<byte[], byte[]> entries, long limit, BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    long visited = 0;
    for (Map.Entry<byte[], byte[]> entry : entries.entrySet()) {
      if (visited == limit) {
        break;
      }
      visitor.accept(new UnsafeBuffer(entry.getKey()), new UnsafeBuffer(entry.getValue()));
      visited++;
    }
    return visited;
  }

  @Override
  public void close() {}
}
