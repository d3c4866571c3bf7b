package dev.reclaim.testkit;

import dev.reclaim.collection.LongPriorityQueue;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.agrona.collections.LongLongConsumer;
import org.jspecify.annotations.Nullable;

/** A sequential priority queue. */
final class PriorityQueueModel implements LongPriorityQueue {
  private record Pair(long priority, long value) {}

  private final PriorityQueue<Pair> pairs =
      new PriorityQueue<>(Comparator.comparingLong(Pair::priority));

  @Override
  public void push(long priority, long value) {
    pairs.add(new Pair(priority, value));
  }

  @Override
  public boolean pop(LongLongConsumer sink) {
    return deliver(pairs.poll(), sink);
  }

  @Override
  public boolean peek(LongLongConsumer sink) {
    return deliver(pairs.peek(), sink);
  }

  @Override
  public void close() {}

  private static boolean deliver(@Nullable Pair pair, LongLongConsumer sink) {
    if (pair != null) {
      sink.accept(pair.priority, pair.value);
    }
    return pair != null;
  }
}
