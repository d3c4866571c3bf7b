package dev.reclaim.epoch;

import dev.reclaim.internal.scheme.InlinedGuard;
import dev.reclaim.spi.RetireList;

/** Being open is all the protection that this guard needs, so it has no slots. */
final class EpochGuard extends InlinedGuard {
  /**
   * A collection frees at most this many thresholds, so a backlog drains but nobody pays it all.
   */
  private static final int DRAIN_RATE = 4;

  private final EpochReclaimer reclaimer;
  private long lastEpoch;
  private long collectionsInEpoch;

  EpochGuard(EpochReclaimer reclaimer) {
    super(reclaimer);
    this.reclaimer = reclaimer;
  }

  @Override
  protected void collect() {
    reclaimer.tick();
    watchForStall();
    freeExpired(DRAIN_RATE * reclaimer.retireThreshold());
  }

  @Override
  protected void collectAll() {
    watchForStall();
    freeExpired(Long.MAX_VALUE);
  }

  private void freeExpired(long limit) {
    long expired = reclaimer.clock() - 2;
    RetireList retired = retired();
    for (long n = 0;
        n < limit && !retired.isEmpty() && retired.oldestRetirement() <= expired;
        n++) {
      freeOldest(retired);
    }
  }

  private void watchForStall() {
    long epoch = reclaimer.clock();
    collectionsInEpoch = epoch == lastEpoch ? collectionsInEpoch + 1 : 0;
    lastEpoch = epoch;
    if (collectionsInEpoch == EpochReclaimer.STALL_ATTEMPTS) {
      reclaimer.reportStall(epoch);
    }
  }
}
