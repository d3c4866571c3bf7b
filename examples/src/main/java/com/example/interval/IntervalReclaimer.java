package com.example.interval;

import dev.reclaim.spi.AbstractReclaimer;
import dev.reclaim.spi.Settings;
import java.util.OptionalLong;

/**
 * After Wen, Izraelevitz, Cai, Beadle and Scott, <i>Interval-Based Memory Reclamation</i> (2018).
 *
 * <p>A guard reserves the interval of time from its borrowing to its latest load. A node is free
 * once its lifetime, from birth to retirement, overlaps no open guard's interval.
 *
 * <p>Departures: the clock moves with retires, not with allocations; and {@code hold} reserves all
 * of the future, because the node that the caller goes on to confirm may not be born yet.
 */
final class IntervalReclaimer extends AbstractReclaimer<IntervalGuard> {
  IntervalReclaimer(Settings settings) {
    super(settings, /* stampsBirths= */ true);
  }

  @Override
  protected IntervalGuard newGuard() {
    return new IntervalGuard(this);
  }

  /** Promises nothing: a guard that stalls after {@code hold} keeps all later garbage. */
  @Override
  public OptionalLong unreclaimedBound(long liveNodes) {
    return OptionalLong.empty();
  }

  /** Moves the clock, so that guards borrowed from now on hold back nothing retired so far. */
  void advance() {
    tick();
  }

  boolean isReserved(long birth, long retirement) {
    int guards = guardsToScan();
    for (int i = 0; i < guards; i++) {
      if (guard(i).overlaps(birth, retirement)) {
        return true;
      }
    }
    return false;
  }
}
