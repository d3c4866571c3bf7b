package dev.reclaim.testkit;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongQueue;
import java.util.function.LongConsumer;

/** A Treiber stack that is correct but for the one flaw that it is given. */
final class FlawedStack implements LongQueue {
  enum Flaw {
    NONE,
    /** Pop never protects the top. */
    NO_SLOT,
    /**
     * Pop gives up its protection before the CAS. Each access keeps the rules, so only an
     * interleaving can show the flaw.
     */
    ABA,
    /** Push lets go of its node only after the CAS, so an error in between discards it. */
    DISCARDS_AFTER_AN_ERROR,
    /** Push does not discard its node if it fails before the CAS. */
    LEAKS_WHEN_THE_HEAP_IS_FULL,
    /** Pop needs the heap after it has taken the value. */
    POP_ALLOCATES_TOO_LATE,
    /** Push stores the value in a second step, after it has linked the node. */
    PUSHES_IN_TWO_STEPS,
    /** Peek runs its callback under the guard, and closes that only if nothing is thrown. */
    FORGETS_ITS_GUARD
  }

  private static final GuardLocal<Object> SCRATCH = new GuardLocal<>(Object::new);

  private static final int NEXT = 0;
  private static final int VALUE = 8;

  private final Flaw flaw;
  private final NodePool nodes;
  private final long head;

  FlawedStack(Reclaimer reclaimer, long capacity, Flaw flaw) {
    this.flaw = flaw;
    nodes = reclaimer.pool("stack", 16, capacity).build();
    head = nodes.newRoot(8);
  }

  @Override
  public void push(long value) {
    try (Guard guard = nodes.enter()) {
      long node = guard.allocate(nodes);
      if (flaw == Flaw.LEAKS_WHEN_THE_HEAP_IS_FULL) {
        guard.local(SCRATCH);
      }
      boolean linked = false;
      try {
        if (flaw == Flaw.PUSHES_IN_TWO_STEPS) {
          guard.hold(0, node);
          link(node, 0);
          Memory.setVolatile(node + VALUE, value);
        } else {
          link(node, value);
        }
        linked = true;
      } finally {
        if (!linked && flaw == Flaw.DISCARDS_AFTER_AN_ERROR) {
          guard.discard(nodes, node);
        }
      }
    }
  }

  private void link(long node, long value) {
    Memory.setPlain(node + VALUE, value);
    long top;
    do {
      top = Memory.getVolatile(head);
      Memory.setPlain(node + NEXT, top);
    } while (!Memory.compareAndSet(head, top, node));
  }

  @Override
  public boolean pop(LongConsumer sink) {
    long value;
    try (Guard guard = nodes.enter()) {
      long top;
      long next;
      do {
        top = flaw == Flaw.NO_SLOT ? Memory.getVolatile(head) : guard.protect(0, head);
        if (top == NULL) {
          return false;
        }
        value = Memory.getPlain(top + VALUE);
        next = Memory.getPlain(top + NEXT);
        if (flaw == Flaw.ABA) {
          guard.hold(0, NULL);
        }
      } while (!Memory.compareAndSet(head, top, next));
      guard.retire(nodes, top);
      if (flaw == Flaw.POP_ALLOCATES_TOO_LATE) {
        guard.local(SCRATCH);
      }
    }
    sink.accept(value);
    return true;
  }

  @Override
  public boolean peek(LongConsumer sink) {
    if (flaw != Flaw.FORGETS_ITS_GUARD) {
      return readTop(sink);
    }
    Guard forgotten = nodes.enter();
    boolean found = readTop(sink);
    forgotten.close();
    return found;
  }

  private boolean readTop(LongConsumer sink) {
    long value;
    try (Guard guard = nodes.enter()) {
      long top = guard.protect(0, head);
      if (top == NULL) {
        return false;
      }
      value = Memory.getPlain(top + VALUE);
    }
    sink.accept(value);
    return true;
  }

  @Override
  public void close() {
    nodes.close(
        () -> {
          for (long top = Memory.getPlain(head); top != NULL; top = Memory.getPlain(head)) {
            Memory.setPlain(head, Memory.getPlain(top + NEXT));
            nodes.free(top);
          }
        });
  }
}
