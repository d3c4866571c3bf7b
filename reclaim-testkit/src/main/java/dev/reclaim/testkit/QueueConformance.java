package dev.reclaim.testkit;

import dev.reclaim.collection.LongQueue;
import java.util.ArrayDeque;

/**
 * Tests a first-in, first-out {@link LongQueue} under every scheme. A subclass needs one method,
 * {@link #create}.
 */
public abstract class QueueConformance extends PushPopConformance<LongQueue> {
  /** For subclasses. */
  protected QueueConformance() {}

  @Override
  protected final LongQueue model() {
    return new QueueModel(new ArrayDeque<>());
  }

  @Override
  final LongQueue view(LongQueue structure) {
    return structure;
  }
}
