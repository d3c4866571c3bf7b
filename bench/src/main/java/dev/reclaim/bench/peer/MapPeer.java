package dev.reclaim.bench.peer;

import dev.reclaim.collection.LongMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.LongConsumer;
import org.agrona.collections.LongLongConsumer;
import org.jspecify.annotations.Nullable;

/** A {@code ConcurrentMap<Long, Long>}, which boxes as it would in any program that used it. */
class MapPeer implements LongMap, Parkable {
  private final ConcurrentMap<Long, Long> map;

  MapPeer(ConcurrentMap<Long, Long> map) {
    this.map = map;
  }

  @Override
  public boolean get(long key, LongConsumer sink) {
    Long value = find(key);
    if (value != null) {
      sink.accept(value);
    }
    return value != null;
  }

  @Override
  public long getOrDefault(long key, long absent) {
    Long value = find(key);
    return value == null ? absent : value;
  }

  @Override
  public int getAll(long[] keys, int count, long[] values, boolean[] present) {
    int hits = 0;
    for (int i = 0; i < count; i++) {
      Long value = find(keys[i]);
      present[i] = value != null;
      if (value != null) {
        values[i] = value;
        hits++;
      }
    }
    return hits;
  }

  @Nullable Long find(long key) {
    return map.get(key);
  }

  @Override
  public boolean containsKey(long key) {
    return map.containsKey(key);
  }

  @Override
  public boolean put(long key, long value) {
    return map.put(key, value) == null;
  }

  @Override
  public boolean putIfAbsent(long key, long value) {
    return map.putIfAbsent(key, value) == null;
  }

  @Override
  public boolean replace(long key, long expected, long value) {
    return map.replace(key, expected, value);
  }

  @Override
  public boolean remove(long key) {
    return map.remove(key) != null;
  }

  @Override
  public boolean remove(long key, long expected) {
    return map.remove(key, expected);
  }

  @Override
  public long size() {
    return map.size();
  }

  @Override
  public void forEach(LongLongConsumer visitor) {
    map.forEach(visitor::accept);
  }

  @Override
  public void readAround(Runnable park) {
    map.forEach((key, value) -> park.run());
  }

  @Override
  public void updateAround(Runnable park) {
    updateAround(map, park);
  }

  static <K, V> void updateAround(ConcurrentMap<K, V> map, Runnable park) {
    for (K present : map.keySet()) {
      map.computeIfPresent(
          present,
          (key, value) -> {
            park.run();
            return value;
          });
    }
  }

  @Override
  public void close() {}
}
