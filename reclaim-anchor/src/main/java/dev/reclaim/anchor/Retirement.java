package dev.reclaim.anchor;

/**
 * A node's retirement stamp: the earliest and the latest time at which it can have been unlinked.
 *
 * <p>One time would not do. A thread can unlink a node that a stalled guard holds, pause, and
 * retire it only after that guard's recovery, when the node would look as if it had never been in
 * reach. The paper reads all timestamps twice to notice this. Here the time of the retiring guard's
 * last anchor, which came before the unlink, goes into the stamp.
 *
 * <p>The distance between the two times is rounded up to less than its double. A node unlinked
 * after a recovery can therefore be misjudged, and kept, only if the recovery's age has doubled
 * since the anchor.
 */
final class Retirement {
  /** How often a guard can misjudge a node for one recovery: an age doubles only so many times. */
  static final int MOST_MISJUDGED = 56;

  /** The clock has 56 bits, which leaves these for the distance's length in bits. */
  private static final int SPAN_BITS = 6;

  private static final long SPAN_MASK = (1 << SPAN_BITS) - 1;

  private Retirement() {}

  static long between(long earliest, long latest) {
    return latest << SPAN_BITS | (Long.SIZE - Long.numberOfLeadingZeros(latest - earliest));
  }

  static long earliest(long stamp) {
    return latest(stamp) - ((1L << (stamp & SPAN_MASK)) - 1);
  }

  static long latest(long stamp) {
    return stamp >>> SPAN_BITS;
  }
}
