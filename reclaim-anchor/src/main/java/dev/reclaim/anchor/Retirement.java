package dev.reclaim.anchor;

/**
 * A node's retirement stamp: the earliest and the latest time at which it can have been unlinked.
 *
 * <p>One time would not do. A thread can unlink a node that a stalled guard holds, pause, and
 * retire it only after that guard's recovery, when the node would look as if it had never been in
 * reach. The paper reads all timestamps twice to notice this. Here the time of the retiring guard's
 * last anchor, which came before the unlink, goes into the stamp.
 */
final class Retirement {
  /** The clock has 56 bits, which leaves these for the distance between the two times. */
  private static final int SPAN_BITS = 7;

  /** Stands for this span and all longer ones. */
  private static final long LONG_AGO = (1 << SPAN_BITS) - 1;

  private Retirement() {}

  static long between(long earliest, long latest) {
    return latest << SPAN_BITS | Math.min(latest - earliest, LONG_AGO);
  }

  static long earliest(long stamp) {
    long span = stamp & LONG_AGO;
    return span == LONG_AGO ? 0 : latest(stamp) - span;
  }

  static long latest(long stamp) {
    return stamp >>> SPAN_BITS;
  }
}
