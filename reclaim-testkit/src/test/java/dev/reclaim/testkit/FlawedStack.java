package dev.reclaim.testkit;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongQueue;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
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
    ABA
  }

  private static final int NEXT = 0;
  private static final int VALUE = 8;

  private final Flaw flaw;
  private final NodePool nodes;
  private final long head;

  private FlawedStack(Reclaimer reclaimer, Flaw flaw) {
    this.flaw = flaw;
    nodes = reclaimer.pool("stack", 16, 1024).build();
    head = nodes.newRoot(8);
  }

  static Subject<LongQueue> subject(String scheme, Flaw flaw) {
    return new Subject<>(
        scheme,
        () -> Reclaimer.builder(Schemes.named(scheme)).minimal().build(),
        reclaimer -> new FlawedStack(reclaimer, flaw),
        Model::new,
        FlawedStack::drain,
        stack -> {});
  }

  static Call<LongQueue> pushing(long value) {
    return new Call<>(
        "push(" + value + ")",
        stack -> {
          stack.push(value);
          return "done";
        });
  }

  static Call<LongQueue> popping() {
    return new Call<>(
        "pop()",
        stack -> {
          List<Long> popped = new ArrayList<>();
          stack.pop(popped::add);
          return popped;
        });
  }

  private static List<Long> drain(LongQueue stack) {
    List<Long> values = new ArrayList<>();
    boolean more = true;
    while (more) {
      more = stack.pop(values::add);
    }
    return values;
  }

  @Override
  public void push(long value) {
    try (Guard guard = nodes.enter()) {
      long node = guard.allocate(nodes);
      Memory.setPlain(node + VALUE, value);
      long top;
      do {
        top = Memory.getVolatile(head);
        Memory.setPlain(node + NEXT, top);
      } while (!Memory.compareAndSet(head, top, node));
    }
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
    }
    sink.accept(value);
    return true;
  }

  @Override
  public boolean peek(LongConsumer sink) {
    throw new UnsupportedOperationException();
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

  private static final class Model implements LongQueue {
    private final Deque<Long> values = new ArrayDeque<>();

    @Override
    public void push(long value) {
      values.push(value);
    }

    @Override
    public boolean pop(LongConsumer sink) {
      return peek(sink) && values.pop() != null;
    }

    @Override
    public boolean peek(LongConsumer sink) {
      values.stream().limit(1).forEach(sink::accept);
      return !values.isEmpty();
    }

    @Override
    public void close() {}
  }
}
