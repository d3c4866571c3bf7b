package dev.reclaim.stress.soak;

import java.util.concurrent.atomic.LongAdder;

/** Distinct values for a queue, and the proof that each came out once. */
final class Tickets {
  private static final int CALLER_BITS = 8;

  private final long[] issued;
  private final LongAdder count = new LongAdder();
  private final LongAdder fingerprint = new LongAdder();

  Tickets(Shape shape) {
    issued = new long[shape.callers()];
  }

  /** A caller's tickets ascend. */
  long next(int caller) {
    return ++issued[caller] << CALLER_BITS | caller;
  }

  static int callerOf(long ticket) {
    return (int) ticket & ((1 << CALLER_BITS) - 1);
  }

  /** Mixes the bits, so that a lost ticket and a doubled one cannot cancel out. */
  static long hash(long ticket) {
    long mixed = ticket * 0x9e3779b97f4a7c15L;
    return (mixed ^ (mixed >>> 29)) * 0xbf58476d1ce4e5b9L;
  }

  void pushed(long ticket) {
    count.increment();
    fingerprint.add(hash(ticket));
  }

  void popped(long ticket) {
    count.decrement();
    fingerprint.add(-hash(ticket));
  }

  long inside() {
    return count.sum();
  }

  void verifyAllBack() {
    Checks.that(inside() == 0, "pushes less pops: ", inside());
    Checks.that(fingerprint.sum() == 0, "other values came out than went in: ", fingerprint);
  }
}
