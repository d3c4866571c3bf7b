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
 * Treiber's lock-free stack: a list of immutable nodes that changes only at its head.
 *
 * <p>A push or a pop linearizes at its CAS on the head; a peek, or a pop that finds nothing, at its
 * read of the head. The thread that pops a node retires it. Treiber's head carries a version number
 * against ABA. Ours needs none, because a protected node cannot be reused.
 */
public final class TreiberStack implements LongQueue {
  private static final int TOP_SLOT = 0;

  static {
    Preload.classes(Backoff.class, ValueNode.class);
  }

  private final NodePool nodes;
  private final long head;

  /** Creates an empty stack with room for {@code capacity} values. */
  public TreiberStack(Reclaimer reclaimer, long capacity) {
    Capacity.check("a stack", capacity);
    PoolFamily family = new PoolFamily();
    try {
      nodes = family.add(reclaimer.pool("stack", ValueNode.SIZE, capacity));
      head = nodes.newRoot(Long.BYTES);
    } catch (RuntimeException | Error e) {
      family.abandon();
      throw e;
    }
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
    long value = 0;
    boolean popped = false;
    try (Guard guard = nodes.enter()) {
      for (int losses = 0; ; losses++) {
        // The slot keeps top from being reused, so the CAS cannot suffer ABA.
        long top = guard.protect(TOP_SLOT, head);
        if (top == NULL) {
          return false;
        }
        value = ValueNode.value(top);
        if (Memory.compareAndSet(head, top, ValueNode.next(top))) {
          popped = true;
          guard.retire(nodes, top);
          break;
        }
        Backoff.pause(losses);
      }
    } catch (StackOverflowError | OutOfMemoryError error) {
      // Once the value has left the stack it must reach the sink, even if a node is leaked.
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
}
