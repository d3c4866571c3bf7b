package dev.reclaim.spi;

import dev.reclaim.internal.Monitor;
import dev.reclaim.internal.closing.PoolRegistry;
import dev.reclaim.internal.os.Membarrier;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Who has borrowed a guard, what it has announced, and who is waiting for its return.
 *
 * <p>One word, the state, says whether the guard is open, which {@linkplain Family family} of pools
 * it keeps mapped, and which <i>turn</i> this is: the number of times that it has been returned.
 * Borrowing is one CAS on that word. Returning is a release store, with no fence of its own where
 * the rare thread that waits for a return can {@linkplain #fenceReturns force one}.
 */
final class Loan extends Padded {
  static final long OPEN = 1;

  /** Idle, but set aside for the agent: ordinary borrowers pass it by. */
  static final long RESERVED = 2;

  static final long TURN = 1L << Integer.SIZE;

  private static final int FAMILY_SHIFT = 2;
  private static final boolean UNFENCED_RETURN = !Monitor.ON && Membarrier.AVAILABLE;

  private static final AtomicLongFieldUpdater<Loan> STATE =
      AtomicLongFieldUpdater.newUpdater(Loan.class, "state");
  private static final AtomicLongFieldUpdater<Loan> ANNOUNCED =
      AtomicLongFieldUpdater.newUpdater(Loan.class, "announced");
  private static final AtomicReferenceFieldUpdater<Loan, Thread> BORROWER =
      AtomicReferenceFieldUpdater.newUpdater(Loan.class, Thread.class, "borrower");

  /** While the guard is open, only its borrower writes this. */
  volatile long state = TURN;

  /** Stays as it is between turns, so that announcing the same time again needs no store. */
  volatile long announced;

  /** The borrower's: {@link PoolRegistry#closures} when it came in, and NEVER while idle. */
  long admission = PoolRegistry.NEVER;

  /** The borrower's: the family that it came in for. */
  long family;

  @SuppressWarnings("unused")
  private long q1, q2, q3, q4, q5, q6, q7;

  volatile @Nullable Thread borrower;

  /** Waiting for this guard to stop keeping a family's memory mapped. */
  final Tickets closures = new Tickets();

  /** Waiting for this guard's operation to end, by a return or a refresh. */
  final Tickets actions = new Tickets();

  /** Set for good by the first ticket, so that most returns look at one field and not two lists. */
  private volatile boolean watched;

  static boolean isOpen(long state) {
    return (state & OPEN) != 0;
  }

  /** Tells whether a guard in this state may be using pools of the family. */
  static boolean covers(long state, int family) {
    int own = (int) state >>> FAMILY_SHIFT;
    return isOpen(state) && (own == family || own == Family.ALL || family == Family.ALL);
  }

  static boolean sameTurn(long state, long other) {
    return (state ^ other) >>> Integer.SIZE == 0;
  }

  /**
   * Opens the guard unless one of the {@code obstacles} is set. Makes no call after its CAS, so a
   * stack overflow cannot leave the guard open without the caller knowing.
   */
  boolean tryOpen(long obstacles, int forFamily) {
    long seen = state;
    return (seen & obstacles) == 0
        && STATE.compareAndSet(
            this, seen, (seen & -TURN) | (long) forFamily << FAMILY_SHIFT | OPEN);
  }

  /**
   * Between a borrower's CAS and its announcement this returns the time of the turn before. That is
   * a time read earlier and announced late, which every scheme must allow for anyway.
   */
  long announcement() {
    return isOpen(state) ? announced : AbstractGuard.IDLE;
  }

  void announce(long time) {
    if (announced != time) {
      announced = time;
    }
  }

  boolean compareAndAnnounce(long expected, long time) {
    return announcement() == expected
        && expected != AbstractGuard.IDLE
        && ANNOUNCED.compareAndSet(this, expected, time);
  }

  boolean coversAll() {
    return (int) state >>> FAMILY_SHIFT == Family.ALL;
  }

  /** Changes the family that the open guard keeps mapped, with a full fence. */
  void cover(long newFamily) {
    state = (state & -TURN) | newFamily << FAMILY_SHIFT | OPEN;
  }

  /** Returns the guard, as {@link #RESERVED} or with no flag. */
  void end(long flag) {
    long next = (state & -TURN) + TURN + flag;
    admission = PoolRegistry.NEVER;
    // Pairs with the fence after watch(). If this store comes first, the waiter sees the new turn
    // and redeems its own ticket. If the ticket comes first, the load below sees it.
    if (UNFENCED_RETURN) {
      STATE.lazySet(this, next);
      VarHandle.acquireFence(); // Free, and keeps the compiler from moving the load up.
    } else {
      state = next;
    }
    if (watched) {
      redeemTickets();
    }
  }

  /** Makes visible every return that may have missed a ticket which the caller has just added. */
  static void fenceReturns() {
    if (UNFENCED_RETURN) {
      // If the system refuses, a ticket may wait for the guard's next return or for a flush.
      Membarrier.fenceAllThreads();
    }
  }

  void watch(Tickets list, Tickets.Ticket ticket) {
    list.add(ticket);
    watched = true;
  }

  /** Redeems the tickets that no longer need to wait. Any thread may call it at any time. */
  void redeemTickets() {
    actions.redeemDue();
    closures.redeemDue();
  }

  boolean isBorrowedBy(Thread thread) {
    // A thread always sees its own returns. Seeing another's admission implies seeing its name.
    boolean admitted = admission != PoolRegistry.NEVER;
    VarHandle.acquireFence();
    return admitted && borrower == thread;
  }

  /** Makes the caller the borrower if the present one has died; returns that thread, or null. */
  @Nullable Thread takeOverFromDead() {
    long seen = state;
    if (!isOpen(seen) || admission == PoolRegistry.NEVER) {
      return null; // A borrower that has no admission yet may not have written its name either.
    }
    VarHandle.acquireFence();
    Thread holder = borrower;
    // The state is read again after the death, to show that the thread did not return the guard.
    return holder != null
            && !holder.isAlive()
            && state == seen
            && BORROWER.compareAndSet(this, holder, Thread.currentThread())
        ? holder
        : null;
  }
}
