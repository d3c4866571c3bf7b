package dev.reclaim.testkit;

import dev.reclaim.collection.LongQueue;
import java.util.Queue;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A sequential stack or queue, whose order is that of a collection from the JDK. */
final class QueueModel implements LongQueue {
  private final Queue<Long> values;

  QueueModel(Queue<Long> values) {
    this.values = values;
  }

  @Override
  public void push(long value) {
    values.add(value);
  }

  @Override
  public boolean pop(LongConsumer sink) {
    return deliver(values.poll(), sink);
  }

  @Override
  public boolean peek(LongConsumer sink) {
    return deliver(values.peek(), sink);
  }

  @Override
  public void close() {}

  private static boolean deliver(@Nullable Long value, LongConsumer sink) {
    if (value != null) {
      sink.accept(value);
    }
    return value != null;
  }
}
