package dev.reclaim.stress.soak;

import dev.reclaim.collection.LongPriorityQueue;
import java.util.SplittableRandom;

/** Every pair comes out once and whole, and at rest in order. */
final class PriorityTraffic implements Traffic {
  private final LongPriorityQueue queue;
  private final Shape shape;
  private final Tickets tickets;

  PriorityTraffic(LongPriorityQueue queue, Shape shape) {
    this.queue = queue;
    this.shape = shape;
    this.tickets = new Tickets(shape);
  }

  @Override
  public void step(int caller, boolean adds, SplittableRandom random) {
    if (random.nextInt(8) == 0) {
      queue.peek(this::checkSeen);
    } else if (adds && tickets.inside() < shape.keys()) {
      long ticket = tickets.next(caller);
      queue.push(priorityOf(ticket), ticket);
      tickets.pushed(ticket);
    } else {
      queue.pop(this::popped);
    }
  }

  /** Few enough that priorities are often equal. */
  private long priorityOf(long ticket) {
    return (Tickets.hash(ticket) >> 32) % shape.keys();
  }

  private void checkSeen(long priority, long ticket) {
    Checks.that(priority == priorityOf(ticket), "a pair never pushed, of value ", ticket);
  }

  private void popped(long priority, long ticket) {
    checkSeen(priority, ticket);
    tickets.popped(ticket);
  }

  @Override
  public void verify() {
    long[] least = {Long.MIN_VALUE};
    boolean more = true;
    while (more) {
      more =
          queue.pop(
              (priority, ticket) -> {
                Checks.that(priority >= least[0], "out of order: priority ", priority);
                least[0] = priority;
                popped(priority, ticket);
              });
    }
    tickets.verifyAllBack();
  }

  @Override
  public void close() {
    queue.close();
  }
}
