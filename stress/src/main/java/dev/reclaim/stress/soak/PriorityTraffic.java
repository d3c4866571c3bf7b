package dev.reclaim.stress.soak;

import dev.reclaim.collection.LongPriorityQueue;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.agrona.collections.LongLongConsumer;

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

  @Override
  public void stepAtRisk(boolean adds, SplittableRandom random, Predicate<Runnable> interrupts) {
    if (adds) {
      long ticket = tickets.next(Shape.VICTIM);
      tickets.pushedAtRisk(ticket, interrupts.test(() -> queue.push(priorityOf(ticket), ticket)));
      return;
    }
    long[] taken = {0, 0};
    LongLongConsumer sink =
        (priority, ticket) -> {
          taken[0] = priority;
          taken[1] = ticket;
        };
    if (interrupts.test(() -> queue.pop(sink)) && taken[1] == 0) {
      tickets.popInterrupted();
    } else if (taken[1] != 0) {
      popped(taken[0], taken[1]);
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
