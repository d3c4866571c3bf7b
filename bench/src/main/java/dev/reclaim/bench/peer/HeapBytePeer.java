package dev.reclaim.bench.peer;

import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A {@code ConcurrentMap} whose values are byte arrays. It copies a key only to insert it. */
abstract class HeapBytePeer<K> extends BytePeer implements Parkable {
  private final ConcurrentMap<K, byte[]> map;

  HeapBytePeer(ConcurrentMap<K, byte[]> map) {
    this.map = map;
  }

  abstract K keyOf(byte[] bytes);

  abstract byte[] bytesOf(K key);

  @Override
  public final int get(DirectBuffer key, MutableDirectBuffer target) {
    return copyOut(map.get(keyOf(borrow(key))), target);
  }

  @Override
  public final boolean put(DirectBuffer key, DirectBuffer value) {
    byte[] copy = copyOf(value);
    return map.replace(keyOf(borrow(key)), copy) == null
        && map.put(keyOf(copyOf(key)), copy) == null;
  }

  @Override
  public final boolean putIfAbsent(DirectBuffer key, DirectBuffer value) {
    return map.putIfAbsent(keyOf(copyOf(key)), copyOf(value)) == null;
  }

  @Override
  public final boolean remove(DirectBuffer key) {
    return map.remove(keyOf(borrow(key))) != null;
  }

  @Override
  public final long size() {
    return map.size();
  }

  @Override
  public final void forEach(BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    map.forEach(
        (key, value) -> visitor.accept(new UnsafeBuffer(bytesOf(key)), new UnsafeBuffer(value)));
  }

  @Override
  public final void readAround(Runnable park) {
    map.forEach((key, value) -> park.run());
  }

  @Override
  public final void updateAround(Runnable park) {
    MapPeer.updateAround(map, park);
  }

  @Override
  public final void close() {}
}
