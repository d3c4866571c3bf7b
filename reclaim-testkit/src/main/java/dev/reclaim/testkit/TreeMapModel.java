package dev.reclaim.testkit;

import dev.reclaim.collection.OrderedLongMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.agrona.collections.LongLongConsumer;

/** What a map should do, according to {@link TreeMap}. Not thread-safe. */
final class TreeMapModel implements OrderedLongMap {
  private final NavigableMap<Long, Long> map = new TreeMap<>();

  @Override
  public boolean get(long key, LongConsumer sink) {
    Long value = map.get(key);
    if (value != null) {
      sink.accept(value);
    }
    return value != null;
  }

  @Override
  public long getOrDefault(long key, long absent) {
    return map.getOrDefault(key, absent);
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
  public boolean floor(long key, LongLongConsumer sink) {
    Map.Entry<Long, Long> entry = map.floorEntry(key);
    if (entry != null) {
      sink.accept(entry.getKey(), entry.getValue());
    }
    return entry != null;
  }

  @Override
  public long scan(long from, long to, long limit, LongLongConsumer visitor) {
    long visited = 0;
    for (Map.Entry<Long, Long> entry : map.tailMap(from, true).entrySet()) {
      if (visited == limit || entry.getKey() > to) {
        break;
      }
      visitor.accept(entry.getKey(), entry.getValue());
      visited++;
    }
    return visited;
  }

  @Override
  public void close() {}
}
