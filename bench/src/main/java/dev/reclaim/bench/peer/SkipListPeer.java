package dev.reclaim.bench.peer;

import dev.reclaim.collection.OrderedLongMap;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.agrona.collections.LongLongConsumer;

/** A {@code ConcurrentSkipListMap<Long, Long>}. */
final class SkipListPeer extends MapPeer implements OrderedLongMap {
  private final ConcurrentSkipListMap<Long, Long> sorted;

  SkipListPeer(ConcurrentSkipListMap<Long, Long> map) {
    super(map);
    sorted = map;
  }

  @Override
  public boolean floor(long key, LongLongConsumer sink) {
    Map.Entry<Long, Long> entry = sorted.floorEntry(key);
    if (entry != null) {
      sink.accept(entry.getKey(), entry.getValue());
    }
    return entry != null;
  }

  @Override
  public long scan(long from, long to, long limit, LongLongConsumer visitor) {
    Iterator<Map.Entry<Long, Long>> entries = sorted.tailMap(from).entrySet().iterator();
    long visited = 0;
    for (; visited < limit && entries.hasNext(); visited++) {
      Map.Entry<Long, Long> entry = entries.next();
      if (entry.getKey() > to) {
        break;
      }
      visitor.accept(entry.getKey(), entry.getValue());
    }
    return visited;
  }
}
