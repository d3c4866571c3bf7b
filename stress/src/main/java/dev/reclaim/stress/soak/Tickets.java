package dev.reclaim.stress.soak;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** Distinct values for a queue, and the proof that each came out once. */
final class Tickets {
  private static final int CALLER_BITS = 8;

  private final long[] issued;
  private final LongAdder count = new LongAdder();
  private final LongAdder fingerprint = new LongAdder();

  /** The tickets whose pushes threw, and so may or may not come out. */
  private final List<Long> doubtful = new ArrayList<>();

  private final Set<Long> victimsPopped = ConcurrentHashMap.newKeySet();

  /** The pops that overflowed. Each may have done so in the call of its sink, and lost a ticket. */
  private int overflowedPops;

  private final boolean exact;

  Tickets(Shape shape) {
    exact = shape.exact();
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

  /** Records a push by the victim. */
  void pushedAtRisk(long ticket, boolean interrupted) {
    if (interrupted) {
      doubtful.add(ticket);
    } else {
      pushed(ticket);
    }
  }

  /** Records that a pop by the victim threw before its sink had a ticket. */
  void popInterrupted() {
    overflowedPops += exact ? 0 : 1;
  }

  void popped(long ticket) {
    Checks.that(
        callerOf(ticket) != Shape.VICTIM || victimsPopped.add(ticket), "popped twice: ", ticket);
    count.decrement();
    fingerprint.add(-hash(ticket));
  }

  long inside() {
    return count.sum();
  }

  /** Tells whether more tickets have come out than can have gone in. No push may be under way. */
  boolean overdrawn() {
    return inside() + doubtful.size() < 0;
  }

  void verifyAllBack() {
    doubtful.stream().filter(victimsPopped::contains).forEach(this::pushed);
    long lost = inside();
    Checks.that(lost >= 0 && lost <= overflowedPops, "pushes less pops: ", lost);
    Checks.that(
        lost > 0 || fingerprint.sum() == 0, "other values came out than went in: ", fingerprint);
  }
}
