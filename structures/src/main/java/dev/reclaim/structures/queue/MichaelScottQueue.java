package dev.reclaim.structures.queue;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.structures.support.Backoff;
import dev.reclaim.structures.support.Capacity;
import dev.reclaim.structures.support.PoolFamily;
import dev.reclaim.structures.support.Preload;
import java.util.Objects;
import java.util.function.LongConsumer;

/**
 * The lock-free queue of Michael and Scott, <i>Simple, Fast, and Practical Non-Blocking and
 * Blocking Concurrent Queue Algorithms</i>.
 *
 * <p>The head names a dummy node, and the values are in the nodes after it. The tail names the last
 * node or the one before it. The head never passes the tail, so neither names a retired node.
 *
 * <p>A push linearizes at the CAS that links its node, and a pop at its CAS on the head, which
 * makes the popped node the dummy. That thread retires the old dummy. A peek, or a pop that finds
 * nothing, linearizes at its read of the dummy's link.
 *
 * <p>Protection replaces the paper's version numbers, and a pop reads the tail only when it takes
 * the last node.
 */
public final class MichaelScottQueue implements LongQueue {
  private static final int DUMMY_SLOT = 0;
  private static final int FIRST_SLOT = 1;
  private static final int LAST_SLOT = 2;

  static {
    Preload.classes(Backoff.class, ValueNode.class);
  }

  private final NodePool nodes;
  private final long head;
  private final long tail;

  /** Creates an empty queue with room for {@code capacity} values. */
  public MichaelScottQueue(Reclaimer reclaimer, long capacity) {
    Capacity.check("a queue", capacity);
    PoolFamily family = new PoolFamily();
    try {
      nodes = family.add(reclaimer.pool("queue", ValueNode.SIZE, capacity + 1));
      head = nodes.newRoot(Long.BYTES);
      tail = nodes.newRoot(Long.BYTES);
      try (Guard guard = nodes.enter()) {
        long dummy = guard.allocate(nodes);
        ValueNode.init(dummy, 0, NULL);
        Memory.setVolatile(head, dummy);
        Memory.setVolatile(tail, dummy);
      }
    } catch (RuntimeException | Error e) {
      family.abandon();
      throw e;
    }
  }

  @Override
  public void push(long value) {
    try (Guard guard = nodes.enter()) {
      long node = guard.allocate(nodes);
      ValueNode.init(node, value, NULL);
      for (int losses = 0; ; losses++) {
        // A link is set once and for all, so the CAS succeeds only if last really is the last.
        long last = guard.protect(LAST_SLOT, tail);
        if (Memory.compareAndSet(ValueNode.nextLink(last), NULL, node)) {
          Memory.compareAndSet(tail, last, node); // Fails only if another thread did it for us.
          return;
        }
        Memory.compareAndSet(tail, last, ValueNode.next(last)); // Helps, in case the winner stalls.
        Backoff.pause(losses);
      }
    }
  }

  @Override
  public boolean pop(LongConsumer sink) {
    Objects.requireNonNull(sink, "sink");
    long value = 0;
    boolean popped = false;
    try (Guard guard = nodes.enter()) {
      for (int losses = 0; ; losses++) {
        long dummy = guard.protect(DUMMY_SLOT, head);
        long first = guard.protect(FIRST_SLOT, ValueNode.nextLink(dummy));
        if (first == NULL) {
          return false; // The head cannot have moved on from a node that has no next.
        }
        if (isHead(dummy)) {
          moveTailOff(dummy, first);
          value = ValueNode.value(first);
          if (Memory.compareAndSet(head, dummy, first)) {
            popped = true;
            guard.retire(nodes, dummy);
            break;
          }
        }
        Backoff.pause(losses);
      }
    } catch (StackOverflowError | OutOfMemoryError error) {
      // Once the value has left the queue it must reach the sink, even if a node is leaked.
      if (!popped) {
        throw error;
      }
    }
    sink.accept(value); // After the guard closes: slow user code must not hold up reclamation.
    return true;
  }

  @Override
  public boolean peek(LongConsumer sink) {
    Objects.requireNonNull(sink, "sink");
    long value;
    try (Guard guard = nodes.enter()) {
      long dummy;
      long first;
      do {
        dummy = guard.protect(DUMMY_SLOT, head);
        first = guard.protect(FIRST_SLOT, ValueNode.nextLink(dummy));
      } while (!isHead(dummy));
      if (first == NULL) {
        return false;
      }
      value = ValueNode.value(first);
    }
    sink.accept(value);
    return true;
  }

  @Override
  public void close() {
    nodes.close(() -> ValueNode.freeAll(nodes, head));
  }

  /**
   * Confirms the node after the dummy, which must not be touched until then. A retired dummy keeps
   * its link, so {@code protect} can return from it a node that has been freed already.
   */
  private boolean isHead(long dummy) {
    return Memory.getVolatile(head) == dummy;
  }

  /** Sees to it that the tail does not name a dummy that is about to be retired. */
  private void moveTailOff(long dummy, long first) {
    // The tail lags by one node at most, so it can be at the dummy only if first is the last.
    if (ValueNode.next(first) == NULL && Memory.getVolatile(tail) == dummy) {
      Memory.compareAndSet(tail, dummy, first);
    }
  }
}
