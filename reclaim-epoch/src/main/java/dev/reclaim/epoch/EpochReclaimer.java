package dev.reclaim.epoch;

import dev.reclaim.spi.AbstractGuard;
import dev.reclaim.spi.AbstractReclaimer;
import dev.reclaim.spi.Events;
import dev.reclaim.spi.Settings;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Epoch-based reclamation, after Fraser, <i>Practical lock-freedom</i> (2004).
 *
 * <p>The clock is the epoch, and it advances only when every open guard has announced it. A guard
 * that can reach a node retired in epoch e was open by then, with an announcement of at most e, so
 * the epoch cannot pass e + 1 until that guard returns. In epoch e + 2 the node is free. An
 * announcement that arrives late is older than the epoch, and only holds it back sooner.
 *
 * <p>Departures: each guard has one queue of stamped nodes in place of three limbo lists, so that a
 * collection can stop after a fixed amount of work; and the epoch is advanced by threads that
 * retire rather than by those that enter.
 */
final class EpochReclaimer extends AbstractReclaimer<EpochGuard> {
  /** Failed attempts to leave one epoch, by one guard, before the blocker is reported. */
  static final int STALL_ATTEMPTS = 1024;

  private final AtomicLong lastReportedEpoch = new AtomicLong();

  EpochReclaimer(Settings settings) {
    super(settings, false);
  }

  @Override
  protected EpochGuard newGuard() {
    return new EpochGuard(this);
  }

  @Override
  protected void tick() {
    long epoch = clock();
    if (laggard(epoch) < 0) {
      advanceClock(epoch);
    }
  }

  /** Emits one event for each epoch in which a guard stalls. */
  void reportStall(long epoch) {
    int laggard = laggard(epoch);
    if (laggard >= 0 && lastReportedEpoch.getAndSet(epoch) != epoch) {
      Events.stallDetected(this, guard(laggard));
    }
  }

  /** Returns the index of an open guard that has not announced this epoch, or -1. */
  private int laggard(long epoch) {
    int guards = guardsToScan();
    for (int i = 0; i < guards; i++) {
      // Pairs with the CAS that borrows the guard. If that comes first, it is seen here. If this
      // read comes first, the guard loads its links after every unlink of earlier epochs.
      long announced = guard(i).announcement();
      if (announced != AbstractGuard.IDLE && announced < epoch) {
        return i;
      }
    }
    return -1;
  }

  @Override
  public OptionalLong unreclaimedBound(long liveNodes) {
    return OptionalLong.empty();
  }
}
