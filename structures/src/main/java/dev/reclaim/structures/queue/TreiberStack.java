package dev.reclaim.structures.queue;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.structures.support.Backoff;
import dev.reclaim.structures.support.Capacity;
import java.util.Objects;
import java.util.function.LongConsumer;

/**
 * Treiber's lock-free stack: a list of immutable nodes that changes only at its head.
 *
 * <p>A push or a pop linearizes at its CAS on the head; a peek, or a pop that finds nothing, at its
 * read of the head. The thread that pops a node retires it. Treiber's head carries a version number
 * against ABA. Ours needs none, because a protected node cannot be reused.
 */
public final class TreiberStack implements LongQueue {
  private static final int TOP_SLOT = 0;

  private final NodePool nodes;
  private final long head;

  /** Creates an empty stack with room for {@code capacity} values. */
  public TreiberStack(Reclaimer reclaimer, long capacity) {
    nodes = reclaimer.pool("stack", ValueNode.SIZE, Capacity.check("a stack", capacity)).build();
    head = nodes.newRoot(Long.BYTES);
  }

  @Override
  public void push(long value) {
    try (Guard guard = nodes.enter()) {
      long node = guard.allocate(nodes);
      for (int losses = 0; ; losses++) {
        // No slot: top is never dereferenced, and if its address is reused, the CAS is still right.
        long top = Memory.getVolatile(head);
        ValueNode.init(node, value, top);
        if (Memory.compareAndSet(head, top, node)) {
          return;
        }
        Backoff.pause(losses);
      }
    }
  }

  @Override
  public boolean pop(LongConsumer sink) {
    Objects.requireNonNull(sink, "sink");
    long value;
    try (Guard guard = nodes.enter()) {
      long top = unlinkTop(guard);
      if (top == NULL) {
        return false;
      }
      value = ValueNode.value(top);
      guard.retire(nodes, top);
    }
    sink.accept(value); // After the guard closes: slow user code must not hold up reclamation.
    return true;
  }

  @Override
  public boolean peek(LongConsumer sink) {
    Objects.requireNonNull(sink, "sink");
    long value;
    try (Guard guard = nodes.enter()) {
      long top = guard.protect(TOP_SLOT, head); // The head is a root, so top needs no confirming.
      if (top == NULL) {
        return false;
      }
      value = ValueNode.value(top);
    }
    sink.accept(value);
    return true;
  }

  @Override
  public void close() {
    nodes.close(() -> ValueNode.freeAll(nodes, head));
  }

  /** Unlinks the top node and returns it, protected; or returns null if the stack is empty. */
  private long unlinkTop(Guard guard) {
    for (int losses = 0; ; losses++) {
      // The slot keeps top from being reused, so the CAS cannot suffer ABA.
      long top = guard.protect(TOP_SLOT, head);
      if (top == NULL || Memory.compareAndSet(head, top, ValueNode.next(top))) {
        return top;
      }
      Backoff.pause(losses);
    }
  }
}
