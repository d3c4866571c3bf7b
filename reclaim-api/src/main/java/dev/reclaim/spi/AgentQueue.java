package dev.reclaim.spi;

import dev.reclaim.internal.Uncaught;
import dev.reclaim.internal.os.CallStack;
import org.jctools.queues.MessagePassingQueue;
import org.jctools.queues.atomic.MpmcAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * What threads hand to the agents. Both queues are bounded and never make a thread wait: one that
 * finds no room does the work itself.
 *
 * <p>A batch of garbage is handed over as the whole guard that holds it, since only the scheme
 * knows what else belongs to it. The thread borrows another guard for its next operation.
 */
final class AgentQueue {
  static final int GUARDS = 8;
  static final int ACTIONS = 1024;

  private final MessagePassingQueue<AbstractGuard> guards = new MpmcAtomicArrayQueue<>(GUARDS);
  private final MessagePassingQueue<Runnable> actions = new MpmcAtomicArrayQueue<>(ACTIONS);

  /** Ends the guard's loan and sets the guard aside for an agent; false if there is no room. */
  boolean handOver(AbstractGuard guard) {
    // An agent that comes before the loan has ended finds the guard in its sweep instead.
    if (!offer(guards, guard)) {
      return false;
    }
    guard.loan.end(Loan.RESERVED);
    return true;
  }

  @Nullable AbstractGuard pollGuard() {
    return guards.relaxedPoll();
  }

  boolean offer(Runnable action) {
    return offer(actions, action);
  }

  /** An overflow between claiming a place and filling it would block the queue for good. */
  private static <T> boolean offer(MessagePassingQueue<T> queue, T element) {
    CallStack.requireRoom();
    return queue.relaxedOffer(element);
  }

  /** Runs the actions that are waiting, but no more than fit at once, and returns how many. */
  int runActions() {
    for (int count = 0; count < ACTIONS; count++) {
      Runnable action = actions.relaxedPoll();
      if (action == null) {
        return count;
      }
      Uncaught.run(action);
    }
    return ACTIONS;
  }
}
