package dev.reclaim;

/**
 * The work of cutting a stalled thread off from a sorted linked list, so that it holds back only a
 * short stretch of nodes, however long the list is. The scheme finds the thread, and {@link
 * Guard#pendingRecovery} offers the work to a list that {@linkplain Guard#dropAnchor drops
 * anchors}. The list replaces each node of the stretch with a copy, and calls {@link #complete}.
 *
 * <p>"The anchor hook" in {@code docs/guards.md} specifies those steps, and what the list must
 * guarantee. Read it first: breaking one of its rules can free a node that is in use.
 *
 * <p>Thread-safe. A node that is passed in must be in one of the caller's slots.
 */
public interface Recovery {
  /** Returns the key of the stalled thread's last anchor. */
  long anchor();

  /** Returns the most old nodes from the anchor to the farthest that the thread may hold. */
  int reach();

  /** Tells whether the node is older than the anchor, so that the thread cannot have missed it. */
  boolean isOld(long node);

  /**
   * Proposes the last key of the stretch, and returns the first proposal that any thread made.
   *
   * @param key {@link Long#MAX_VALUE} if the list ended within reach
   */
  long agreeOnEnd(long key);

  /** Tells whether the node was born before the thread was suspected. A copy never was. */
  boolean mayHold(long node);

  /** Counts a node that the caller has frozen and copied, for the reclaimer's stats. */
  void countCopy();

  /** Tells whether work remains: false once another thread has finished, or the stall is over. */
  boolean isPending();

  /** Declares that no node of the stretch that the thread may hold is in the list any more. */
  void complete();
}
