package dev.reclaim.bench.peer;

import dev.reclaim.collection.LongPriorityQueue;
import java.util.Collection;
import java.util.concurrent.PriorityBlockingQueue;
import org.agrona.collections.LongLongConsumer;
import org.jspecify.annotations.Nullable;

/** A {@code PriorityBlockingQueue} of pairs: a binary heap under one lock. */
final class HeapQueuePeer extends CollectionPeer implements LongPriorityQueue {
  private record Pair(long priority, long value) implements Comparable<Pair> {
    @Override
    public int compareTo(Pair other) {
      return Long.compare(priority, other.priority);
    }
  }

  private final PriorityBlockingQueue<Pair> heap;

  HeapQueuePeer(int room) {
    heap = new PriorityBlockingQueue<>(room);
  }

  @Override
  public void push(long priority, long value) {
    heap.add(new Pair(priority, value));
  }

  @Override
  public boolean pop(LongLongConsumer sink) {
    return pass(heap.poll(), sink);
  }

  @Override
  public boolean peek(LongLongConsumer sink) {
    return pass(heap.peek(), sink);
  }

  @Override
  Collection<?> elements() {
    return heap;
  }

  private static boolean pass(@Nullable Pair pair, LongLongConsumer sink) {
    if (pair != null) {
      sink.accept(pair.priority, pair.value);
    }
    return pair != null;
  }
}
