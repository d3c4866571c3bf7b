package dev.reclaim.spi;

import dev.reclaim.internal.Uncaught;
import dev.reclaim.internal.os.CallStack;
import dev.reclaim.spi.Tickets.Ticket;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Runs an action once, when the guards that are open now are done. It leaves a {@linkplain Tickets
 * ticket} with each of them, and whoever redeems the last ticket runs the action. No scheme takes
 * part, so it works under all of them.
 */
final class GracePeriod {
  /** Only the guards that cover this family are waited for. */
  final int family;

  private final GuardTable table;
  private final boolean endsAtRefresh;
  private final Runnable action;
  private final List<Ticket> tickets = new ArrayList<>();

  /** The tickets that are out, and one more until all have been handed out. */
  private final AtomicInteger awaited = new AtomicInteger(1);

  /** Takes the heap and stack that {@link #start} will need, while failing does no harm. */
  private GracePeriod(GuardTable table, int family, boolean endsAtRefresh, Runnable action) {
    this.table = table;
    this.family = family;
    this.endsAtRefresh = endsAtRefresh;
    this.action = action;
    makeTickets(table.guards().length);
    CallStack.requireRoom();
  }

  /** Prepares to wait until no guard keeps the family's memory mapped any more. */
  static GracePeriod untilReturned(GuardTable table, int family, Runnable action) {
    return new GracePeriod(table, family, false, action);
  }

  /** Prepares to wait until every guard has been returned or refreshed. */
  static GracePeriod untilQuiescent(GuardTable table, Runnable action) {
    return new GracePeriod(table, Family.ALL, true, action);
  }

  private void makeTickets(int count) {
    while (tickets.size() < count) {
      tickets.add(new Ticket(this));
    }
  }

  /** Starts the wait. If nobody is to be waited for, the action runs here and may throw. */
  void start() {
    // Pairs with the CAS that borrows a guard. If that comes first, the guard is seen open below.
    // If this comes first, the borrower sees all that the caller has unlinked or closed.
    VarHandle.fullFence();
    AbstractGuard[] guards = table.guards();
    makeTickets(guards.length);
    int issued = 0;
    boolean othersOpen = false;
    for (AbstractGuard guard : guards) {
      Loan loan = guard.loan;
      long state = loan.state;
      if (Loan.covers(state, family)) {
        Ticket ticket = tickets.get(issued++);
        ticket.loan = loan;
        ticket.turn = state;
        awaited.incrementAndGet();
        loan.watch(endsAtRefresh ? loan.actions : loan.closures, ticket);
        othersOpen |= !loan.isBorrowedBy(Thread.currentThread());
      }
    }
    if (othersOpen) {
      redeemMissed(issued);
    }
    arrive();
  }

  /** Must not throw, or the action would never run although its pools are closed already. */
  private void redeemMissed(int issued) {
    try {
      Loan.fenceReturns();
      for (int i = 0; i < issued; i++) {
        tickets.get(i).redeem(false);
      }
      table.recoverFromDeadThreads();
    } catch (OutOfMemoryError | StackOverflowError ignored) {
      // A missed ticket waits for its guard's next return, a flush or the agent.
    } catch (RuntimeException | Error e) {
      Uncaught.report(e);
    }
  }

  void arrive() {
    if (awaited.decrementAndGet() == 0) {
      action.run();
    }
  }
}
