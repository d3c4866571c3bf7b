package dev.reclaim.spi;

import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/** A reclaimer's logical time. Every operation reads it, so it has a cache line to itself. */
final class Clock extends Padded {
  private static final AtomicLongFieldUpdater<Clock> TIME =
      AtomicLongFieldUpdater.newUpdater(Clock.class, "time");

  volatile long time = 1;

  @SuppressWarnings("unused")
  private long q1, q2, q3, q4, q5, q6, q7;

  void tick() {
    TIME.incrementAndGet(this);
  }

  void advanceFrom(long from) {
    TIME.compareAndSet(this, from, from + 1);
  }
}
