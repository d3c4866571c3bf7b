package dev.reclaim.stress.soak;

import dev.reclaim.collection.LongQueue;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import java.util.function.Predicate;

/** Every value comes out once, and from a queue in the order in which its caller pushed it. */
final class QueueTraffic implements Traffic {
  private final LongQueue queue;
  private final Shape shape;
  private final boolean firstInFirstOut;
  private final Tickets tickets;

  /** By the caller that popped, and then by the one that pushed. */
  private final long[][] lastPopped;

  QueueTraffic(LongQueue queue, Shape shape, boolean firstInFirstOut) {
    this.queue = queue;
    this.shape = shape;
    this.firstInFirstOut = firstInFirstOut;
    this.tickets = new Tickets(shape);
    this.lastPopped = new long[shape.callers()][shape.callers()];
  }

  @Override
  public void step(int caller, boolean adds, SplittableRandom random) {
    if (random.nextInt(8) == 0) {
      queue.peek(ticket -> checkSeen(caller, ticket));
    } else if (adds && tickets.inside() < shape.keys()) {
      long ticket = tickets.next(caller);
      queue.push(ticket);
      tickets.pushed(ticket);
    } else {
      pop(caller);
    }
  }

  @Override
  public void stepAtRisk(boolean adds, SplittableRandom random, Predicate<Runnable> interrupts) {
    if (adds) {
      long ticket = tickets.next(Shape.VICTIM);
      tickets.pushedAtRisk(ticket, interrupts.test(() -> queue.push(ticket)));
      return;
    }
    long[] taken = {0};
    LongConsumer sink = ticket -> taken[0] = ticket;
    if (interrupts.test(() -> queue.pop(sink)) && taken[0] == 0) {
      tickets.popInterrupted();
    } else if (taken[0] != 0) {
      popped(Shape.VICTIM, taken[0]);
    }
  }

  private boolean pop(int caller) {
    return queue.pop(ticket -> popped(caller, ticket));
  }

  private void popped(int caller, long ticket) {
    checkSeen(caller, ticket);
    lastPopped[caller][Tickets.callerOf(ticket)] = ticket;
    tickets.popped(ticket);
  }

  private void checkSeen(int caller, long ticket) {
    int pusher = Tickets.callerOf(ticket);
    Checks.that(ticket > 0 && pusher < shape.callers(), "a value never pushed: ", ticket);
    Checks.that(!firstInFirstOut || ticket > lastPopped[caller][pusher], "out of order: ", ticket);
  }

  @Override
  public void verify() {
    while (pop(0)) {
      Checks.that(!tickets.overdrawn(), "more pops than pushes: ", tickets.inside());
    }
    tickets.verifyAllBack();
  }

  @Override
  public void close() {
    queue.close();
  }
}
