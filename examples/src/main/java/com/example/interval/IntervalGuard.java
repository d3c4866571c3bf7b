package com.example.interval;

import dev.reclaim.Memory;
import dev.reclaim.spi.AbstractGuard;
import dev.reclaim.spi.RetireList;

/** Reserves the time from its announcement to {@link #until}, in place of slots. */
final class IntervalGuard extends AbstractGuard {
  private static final long FOREVER = Long.MAX_VALUE;

  private final IntervalReclaimer reclaimer;

  /** No node that the borrower may touch was born later than this. */
  private volatile long until;

  IntervalGuard(IntervalReclaimer reclaimer) {
    super(reclaimer);
    this.reclaimer = reclaimer;
  }

  @Override
  public long protect(int slot, long link) {
    while (true) {
      long value = Memory.getVolatile(link);
      long now = reclaimer.clock(); // The node was born before the load, so no later than now.
      if (now <= until) {
        return value;
      }
      // Pairs with overlaps(). If this store comes first, the scan keeps the node. If the scan
      // comes first, the node is unlinked already, and the next load or its confirmation sees that.
      until = now;
    }
  }

  @Override
  public void hold(int slot, long reference) {
    until = FOREVER;
  }

  @Override
  public boolean mustConfirm() {
    return true;
  }

  @Override
  protected void clearSlots() {
    if (until == FOREVER) { // Any other value is in the past, and can stay.
      until = 0;
    }
  }

  boolean overlaps(long birth, long retirement) {
    long since = announcement();
    return since != IDLE && since <= retirement && birth <= until;
  }

  @Override
  protected void collect() {
    reclaimer.advance();
    examine(4 * reclaimer.retireThreshold()); // More than came in, so that a backlog drains.
  }

  @Override
  protected void collectAll() {
    examine(Long.MAX_VALUE);
  }

  private void examine(long limit) {
    RetireList retired = retired();
    for (long left = Math.min(limit, retired.size()); left > 0; left--) {
      if (reclaimer.isReserved(retired.oldestBirth(), retired.oldestRetirement())) {
        retired.moveOldestTo(retired);
      } else {
        freeOldest(retired);
      }
    }
  }
}
