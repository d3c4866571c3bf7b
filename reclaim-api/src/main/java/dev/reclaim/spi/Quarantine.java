package dev.reclaim.spi;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.LongPredicate;

/**
 * Retired nodes set aside by the reason why they cannot be freed, such as a stalled guard's era.
 * While a reason lasts its nodes cost a collection nothing, however many they are.
 *
 * <p>Thread-safe, and no call waits for another thread. When all guards of a reclaimer share one
 * quarantine, any of them drains the backlog of a stall, whichever retired the nodes. A guard can
 * then be given nodes that were retired after it last looked at the other guards, so it must look
 * again before it frees what {@link #release} gave it.
 */
public final class Quarantine {
  private static final AtomicReferenceFieldUpdater<Quarantine, Ward[]> WARDS =
      AtomicReferenceFieldUpdater.newUpdater(Quarantine.class, Ward[].class, "wards");

  private static final AtomicIntegerFieldUpdater<Ward> CLAIMED =
      AtomicIntegerFieldUpdater.newUpdater(Ward.class, "claimed");

  @SuppressWarnings("VolatileArrayField") // Copied on write.
  private volatile Ward[] wards = new Ward[0];

  /** Creates an empty quarantine. */
  public Quarantine() {}

  /** Takes the oldest node out of a list and keeps it for as long as {@code reason} lasts. */
  public void admitOldest(RetireList from, long reason) {
    Ward ward = claimFor(reason);
    try {
      ward.reason = reason;
      ward.occupied = true;
      from.moveOldestTo(ward.nodes);
    } finally {
      ward.claimed = 0;
    }
  }

  /**
   * Moves at most {@code limit} nodes whose reason has ended to a list, where the scheme must look
   * at them again: they may have other reasons to wait.
   */
  public void release(LongPredicate lasts, long limit, RetireList into) {
    long left = limit;
    for (Ward ward : wards) {
      if (left > 0 && ward.occupied && !lasts.test(ward.reason) && ward.tryClaim()) {
        try {
          for (; left > 0 && !ward.nodes.isEmpty(); left--) {
            ward.nodes.moveOldestTo(into);
          }
          ward.occupied = !ward.nodes.isEmpty();
        } finally {
          ward.claimed = 0;
        }
      }
    }
  }

  /**
   * Claims a ward that has this reason, or failing that a vacant one, or failing that a new one.
   */
  private Ward claimFor(long reason) {
    Ward[] seen = wards;
    for (Ward ward : seen) {
      if (ward.reason == reason && ward.tryClaimFor(reason)) {
        return ward;
      }
    }
    for (Ward ward : seen) {
      if (!ward.occupied && ward.tryClaimFor(reason)) {
        return ward;
      }
    }
    Ward added = new Ward();
    Ward[] grown;
    do {
      seen = wards;
      grown = Arrays.copyOf(seen, seen.length + 1);
      grown[seen.length] = added;
    } while (!WARDS.compareAndSet(this, seen, grown));
    return added;
  }

  /**
   * Nodes that wait for one reason. A thread claims the ward while it moves nodes in or out, and
   * others pass it by meanwhile. They read the plain fields only as hints, which is a benign race.
   */
  private static final class Ward {
    final RetireList nodes = new RetireList();
    long reason;
    boolean occupied;

    /** Given up by a write rather than a call, which an overflowing stack could prevent. */
    volatile int claimed = 1;

    boolean tryClaim() {
      return claimed == 0 && CLAIMED.compareAndSet(this, 0, 1);
    }

    boolean tryClaimFor(long wanted) {
      if (!tryClaim()) {
        return false;
      }
      if (occupied && reason != wanted) {
        claimed = 0;
        return false;
      }
      return true;
    }
  }
}
