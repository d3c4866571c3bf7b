package dev.reclaim.internal.guarded;

import dev.reclaim.internal.closing.LeakWarning;
import dev.reclaim.internal.events.Warnings;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * A word on a cache line of its own, which records one lease at a time.
 *
 * <p>The word counts up by one when a lease starts and again when it ends, so it is odd while the
 * slot is held. That odd number is the lease's <em>ticket</em>. No ticket comes twice, so ending a
 * lease again changes nothing, even in a race. The sign bit <em>seals</em> the slot: no lease can
 * start there any more, and the one that holds it finds out when it ends.
 *
 * <p>The slot refers weakly to a <em>token</em>, which each lease holds strongly from before its
 * start until after its end. If the collector clears the token while the slot is held, the lease
 * was leaked. This way nothing refers to a lease itself, and the JIT need not allocate it. An idle
 * slot loses its token too, and its table then makes a new slot.
 */
public final class LeaseSlot extends WeakReference<Object> {
  private static final boolean TRACE = Boolean.getBoolean("reclaim.traceLeases");
  private static final long SEALED = Long.MIN_VALUE;
  private static final long HELD = 1;
  private static final VarHandle STATE;

  static {
    try {
      STATE = MethodHandles.lookup().findVarHandle(LeaseSlot.class, "state", long.class);
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  /** The id of the thread that comes here first. Only a hint, so races on it are benign. */
  long regular;

  @SuppressWarnings("unused") // Other threads read the fields above as they look for a slot.
  private long p1, p2, p3, p4, p5, p6, p7;

  private volatile long state;

  @SuppressWarnings("unused") // Keeps the next object off this cache line.
  private long q1, q2, q3, q4, q5, q6, q7;

  private @Nullable Throwable acquiredAt;

  LeaseSlot(Object token, long regular) {
    super(token);
    this.regular = regular;
  }

  /**
   * Returns the ticket for the next lease. {@link #tryStart} refuses it unless the slot is free.
   */
  public long nextTicket() {
    return (state & ~SEALED) | HELD;
  }

  /** Starts a lease. The caller must already hold the token. */
  public boolean tryStart(long ticket) {
    // Races with seal() on the same word. If this comes first, seal() sees the lease and counts it.
    // If seal() comes first, this fails.
    boolean started = STATE.compareAndSet(this, ticket - 1, ticket);
    if (TRACE && started) {
      acquiredAt = new Throwable("The lease was acquired here");
    }
    return started;
  }

  /** Ends a lease unless it has ended; returns true if it was counted, and must be taken off. */
  boolean end(long ticket) {
    return !STATE.compareAndSet(this, ticket, ticket + 1)
        && STATE.compareAndSet(this, ticket | SEALED, (ticket + 1) | SEALED);
  }

  /** Seals the slot; returns true if it is held, and this is the first call. */
  boolean seal() {
    long before;
    do {
      before = state;
    } while (!STATE.compareAndSet(this, before, before | SEALED));
    return (before & (SEALED | HELD)) == HELD;
  }

  boolean isFree() {
    return (state & (SEALED | HELD)) == 0 && get() != null;
  }

  /** Tells whether no lease can ever start here again. */
  boolean isSpent() {
    return get() == null || state < 0;
  }

  /** Logs a warning if the slot is held when its token has become unreachable. */
  public void watchForLeak(Object token, Class<?> resource) {
    LeakWarning.whenUnreachable(
        token,
        () -> {
          if ((state & HELD) != 0) {
            Warnings.log(
                "A lease of a "
                    + resource.getName()
                    + " was dropped without being closed, so that resource will never close."
                    + (TRACE
                        ? ""
                        : " Run with -Dreclaim.traceLeases=true to see where it was acquired."),
                acquiredAt);
          }
        });
  }
}
