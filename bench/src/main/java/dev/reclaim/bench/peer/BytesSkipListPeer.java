package dev.reclaim.bench.peer;

import dev.reclaim.collection.OrderedByteMap;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** A {@code ConcurrentSkipListMap<byte[], byte[]>}. A scan copies each value out, as a get does. */
final class BytesSkipListPeer extends HeapBytePeer<byte[]> implements OrderedByteMap {
  private final ConcurrentSkipListMap<byte[], byte[]> sorted;

  BytesSkipListPeer() {
    this(new ConcurrentSkipListMap<>(Arrays::compareUnsigned));
  }

  private BytesSkipListPeer(ConcurrentSkipListMap<byte[], byte[]> map) {
    super(map);
    sorted = map;
  }

  @Override
  byte[] keyOf(byte[] bytes) {
    return bytes;
  }

  @Override
  byte[] bytesOf(byte[] key) {
    return key;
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
    return to == null ? sorted.tailMap(borrow(from)) : sorted.subMap(borrow(from), borrow(to));
  }

  private static long visit(
      Map<byte[], byte[]> range, long limit, BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    UnsafeBuffer key = new UnsafeBuffer();
    UnsafeBuffer value = new UnsafeBuffer();
    byte[] copy = new byte[0];
    long visited = 0;
    for (var entries = range.entrySet().iterator();
        visited < limit && entries.hasNext();
        visited++) {
      Map.Entry<byte[], byte[]> entry = entries.next();
      int length = entry.getValue().length;
      copy = length > copy.length ? new byte[length] : copy;
      System.arraycopy(entry.getValue(), 0, copy, 0, length);
      key.wrap(entry.getKey());
      value.wrap(copy, 0, length);
      visitor.accept(key, value);
    }
    return visited;
  }
}
