package dev.reclaim.spi;

import dev.reclaim.internal.Uncaught;
import dev.reclaim.internal.os.CallStack;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The {@linkplain GracePeriod grace periods} that wait for one guard: a lock-free stack that any
 * thread may walk. A ticket leaves it only after it has been redeemed, so an error in the middle of
 * a walk loses none.
 */
final class Tickets {
  private static final AtomicReferenceFieldUpdater<Tickets, Ticket> TOP =
      AtomicReferenceFieldUpdater.newUpdater(Tickets.class, Ticket.class, "top");

  private volatile @Nullable Ticket top;

  void add(Ticket ticket) {
    Ticket seen;
    do {
      seen = top;
      ticket.next = seen;
    } while (!TOP.compareAndSet(this, seen, ticket));
  }

  /** Redeems the tickets whose turn of the guard is over. */
  void redeemDue() {
    if (top != null) {
      redeem(false);
    }
  }

  /** Redeems every ticket. Only the borrower may, and only between two of its operations. */
  void redeemAll() {
    if (top != null) {
      redeem(true);
    }
  }

  private void redeem(boolean all) {
    CallStack.requireRoom();
    Ticket first = top;
    Ticket kept = null;
    for (Ticket ticket = first; ticket != null; ticket = ticket.next) {
      if (!ticket.redeem(all)) {
        kept = ticket;
      } else if (kept != null) {
        kept.next = ticket.next; // A benign race: at worst a redeemed ticket comes back.
      } else if (TOP.compareAndSet(this, first, ticket.next)) {
        first = ticket.next;
      }
    }
  }

  /** One grace period's wait for one turn of one guard. */
  static final class Ticket {
    private static final AtomicReferenceFieldUpdater<Ticket, GracePeriod> PERIOD =
        AtomicReferenceFieldUpdater.newUpdater(Ticket.class, GracePeriod.class, "period");

    /** Null once redeemed. */
    private volatile @Nullable GracePeriod period;

    private volatile @Nullable Ticket next;

    // Written before the ticket is added.
    @Nullable Loan loan;
    long turn;

    Ticket(GracePeriod period) {
      this.period = period;
    }

    /** Ends the wait if it is over or {@code regardless}; returns false if it goes on. */
    boolean redeem(boolean regardless) {
      GracePeriod waiting = period;
      if (waiting == null || loan == null) {
        return true;
      }
      long state = loan.state;
      if (!regardless && Loan.sameTurn(state, turn) && Loan.covers(state, waiting.family)) {
        return false;
      }
      if (PERIOD.compareAndSet(this, waiting, null)) {
        try {
          waiting.arrive();
        } catch (Throwable e) {
          Uncaught.report(e);
        }
      }
      return true;
    }
  }
}
