package dev.reclaim.internal.alloc;

import dev.reclaim.internal.Padded;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/**
 * The bytes that a pool may still hand out, which is where its capacity and its reserve are
 * enforced. Nodes in caches count as handed out.
 */
final class Budget extends Padded {
  private static final AtomicLongFieldUpdater<Budget> AVAILABLE =
      AtomicLongFieldUpdater.newUpdater(Budget.class, "available");

  /** One claim takes at most this fraction of what is left, so that others find some too. */
  private static final int CLAIM_SHARE = 16;

  /** With this much left, no cache needs to know the exact figure. */
  private static final long PLENTY = 32 << 20;

  /** Bytes above the reserve: negative while the reserve is drawn on. */
  private volatile long available;

  @SuppressWarnings("unused")
  private long q1, q2, q3, q4, q5, q6, q7;

  private final long reserve;

  /** Spares readers the cache line above. A race can leave it stale until the next transfer. */
  private volatile boolean plentiful;

  private final long capacity;

  Budget(long capacity, long reserve) {
    this.available = capacity;
    this.reserve = reserve;
    this.capacity = capacity;
    plentiful = capacity >= PLENTY;
  }

  long available() {
    return available;
  }

  /** Like {@link #available}, but cheap enough for every operation. It may say too much. */
  long estimate() {
    return plentiful ? capacity : available;
  }

  private void notePlenty(long left) {
    if (plentiful != left >= PLENTY) {
      plentiful = left >= PLENTY;
    }
  }

  /** Claims from 1 to {@code wanted} nodes of this cost; returns how many, or 0 if none is left. */
  int claim(int wanted, int cost, boolean fromReserve) {
    long floor = fromReserve ? -reserve : 0;
    for (long seen = available; seen - cost >= floor; seen = available) {
      long count = Math.max(1, Math.min(wanted, seen / CLAIM_SHARE / cost));
      if (AVAILABLE.compareAndSet(this, seen, seen - count * cost)) {
        notePlenty(seen - count * cost);
        return (int) count;
      }
    }
    return 0;
  }

  void refund(long bytes) {
    if (bytes != 0) {
      notePlenty(AVAILABLE.addAndGet(this, bytes));
    }
  }
}
