package dev.reclaim.structures.view;

import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.Codec;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.OrderedByteMap;
import dev.reclaim.collection.OrderedLongMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentNavigableMap;

/** Creates the views. That of an ordered map is navigable, whatever its static type. */
public final class Views {
  private Views() {}

  /** Returns a view of a map of {@code long}s. */
  public static ConcurrentMap<Long, Long> of(LongMap map) {
    return map instanceof OrderedLongMap ordered ? of(ordered) : new MapView<>(new LongStore(map));
  }

  /** Returns a view of an ordered map of {@code long}s. */
  public static ConcurrentNavigableMap<Long, Long> of(OrderedLongMap map) {
    return new NavigableView<>(new LongStore.OrderedLongs(map));
  }

  /** Returns a view of a byte map. */
  public static <K, V> ConcurrentMap<K, V> of(ByteMap map, Codec<K> keys, Codec<V> values) {
    return map instanceof OrderedByteMap ordered
        ? of(ordered, keys, values)
        : new MapView<>(new ByteStore<>(map, keys, values));
  }

  /** Returns a view of an ordered byte map. */
  public static <K, V> ConcurrentNavigableMap<K, V> of(
      OrderedByteMap map, Codec<K> keys, Codec<V> values) {
    return new NavigableView<>(new ByteStore.OrderedBytes<>(map, keys, values));
  }
}
