package dev.reclaim.testkit;

import dev.reclaim.collection.LongQueue;
import java.util.ArrayDeque;
import java.util.Collections;

/**
 * Tests a last-in, first-out {@link LongQueue} under every scheme. A subclass needs one method,
 * {@link #create}.
 */
public abstract class StackConformance extends PushPopConformance<LongQueue> {
  /** For subclasses. */
  protected StackConformance() {}

  @Override
  protected final LongQueue model() {
    return new QueueModel(Collections.asLifoQueue(new ArrayDeque<>()));
  }

  @Override
  final LongQueue view(LongQueue structure) {
    return structure;
  }
}
