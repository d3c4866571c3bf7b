package dev.reclaim.stress.soak;

import dev.reclaim.collection.LongQueue;
import java.util.SplittableRandom;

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

  private boolean pop(int caller) {
    return queue.pop(
        ticket -> {
          checkSeen(caller, ticket);
          lastPopped[caller][Tickets.callerOf(ticket)] = ticket;
          tickets.popped(ticket);
        });
  }

  private void checkSeen(int caller, long ticket) {
    int pusher = Tickets.callerOf(ticket);
    Checks.that(ticket > 0 && pusher < shape.callers(), "a value never pushed: ", ticket);
    Checks.that(!firstInFirstOut || ticket > lastPopped[caller][pusher], "out of order: ", ticket);
  }

  @Override
  public void verify() {
    while (pop(0)) {
      Checks.that(tickets.inside() >= 0, "more pops than pushes: ", tickets.inside());
    }
    tickets.verifyAllBack();
  }

  @Override
  public void close() {
    queue.close();
  }
}
