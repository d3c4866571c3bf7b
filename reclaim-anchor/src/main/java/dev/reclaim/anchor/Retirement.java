package dev.reclaim.anchor;

/**
 * A node's retirement stamp: the earliest and the latest time at which it can have been unlinked,
 * packed into one word.
 *
 * <p>A recovered guard holds only the nodes that were unlinked before its recovery ended, so a scan
 * needs to know when a node was unlinked. The time of the retire is not enough, because a thread
 * can unlink a node, pause through the whole recovery, and retire the node afterwards. The paper
 * reads all timestamps twice to notice this. Here the stamp also has the time of the retiring
 * guard's last anchor, which came before the unlink.
 *
 * <p>To fit the word, the span between the two times is rounded up, to less than twice its length.
 * A node that was unlinked after a recovery can thus seem to have been unlinked before it. That is
 * safe: the node is only kept longer. It is also rare. It needs the guard's anchor and its retire
 * to lie farther apart than the recovery and the anchor, so each time that it happens to one guard,
 * the time since the recovery has doubled.
 */
final class Retirement {
  /**
   * The most nodes that rounding makes one guard keep for one recovery. The time since the recovery
   * can double only as often as the clock has bits.
   */
  static final int MOST_MISJUDGED = 56;

  /**
   * The low bits of a stamp say how many bits the span takes to write down. The rest is the latest
   * time, which needs at most 56.
   */
  private static final int SPAN_BITS = 6;

  private static final long SPAN_MASK = (1 << SPAN_BITS) - 1;

  private Retirement() {}

  static long between(long earliest, long latest) {
    return latest << SPAN_BITS | (Long.SIZE - Long.numberOfLeadingZeros(latest - earliest));
  }

  /** Returns a time no later than the one that was given, since the span was rounded up. */
  static long earliest(long stamp) {
    return latest(stamp) - ((1L << (stamp & SPAN_MASK)) - 1);
  }

  static long latest(long stamp) {
    return stamp >>> SPAN_BITS;
  }
}
