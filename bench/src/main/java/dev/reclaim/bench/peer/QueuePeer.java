package dev.reclaim.bench.peer;

import dev.reclaim.collection.LongQueue;
import java.util.Collection;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A {@code ConcurrentLinkedQueue<Long>}. */
final class QueuePeer extends CollectionPeer implements LongQueue {
  private final ConcurrentLinkedQueue<Long> queue = new ConcurrentLinkedQueue<>();

  @Override
  public void push(long value) {
    queue.add(value);
  }

  @Override
  public boolean pop(LongConsumer sink) {
    return pass(queue.poll(), sink);
  }

  @Override
  public boolean peek(LongConsumer sink) {
    return pass(queue.peek(), sink);
  }

  @Override
  Collection<?> elements() {
    return queue;
  }

  private static boolean pass(@Nullable Long value, LongConsumer sink) {
    if (value != null) {
      sink.accept(value);
    }
    return value != null;
  }
}
