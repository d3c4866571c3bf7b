package dev.reclaim.bench.peer;

import dev.reclaim.collection.LongPriorityQueue;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ThreadLocalRandom;
import org.agrona.collections.LongLongConsumer;
import org.jspecify.annotations.Nullable;

/** A {@code ConcurrentSkipListMap} as a priority queue. */
final class SkipListQueuePeer extends CollectionPeer implements LongPriorityQueue {
  /** A random tag keeps equal priorities apart, where a shared counter would be fought over. */
  private record Pair(long priority, long value, int tag) implements Comparable<Pair> {
    @Override
    public int compareTo(Pair other) {
      return priority == other.priority
          ? Integer.compare(tag, other.tag)
          : Long.compare(priority, other.priority);
    }
  }

  private final ConcurrentSkipListMap<Pair, Boolean> pairs = new ConcurrentSkipListMap<>();

  @Override
  public void push(long priority, long value) {
    Pair pair;
    do {
      pair = new Pair(priority, value, ThreadLocalRandom.current().nextInt());
    } while (pairs.putIfAbsent(pair, true) != null);
  }

  @Override
  public boolean pop(LongLongConsumer sink) {
    return pass(pairs.pollFirstEntry(), sink);
  }

  @Override
  public boolean peek(LongLongConsumer sink) {
    return pass(pairs.firstEntry(), sink);
  }

  @Override
  Collection<?> elements() {
    return pairs.keySet();
  }

  private static boolean pass(Map.@Nullable Entry<Pair, Boolean> entry, LongLongConsumer sink) {
    if (entry != null) {
      sink.accept(entry.getKey().priority, entry.getKey().value);
    }
    return entry != null;
  }
}
