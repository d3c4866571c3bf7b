package dev.reclaim;

/**
 * The work of cutting a stalled thread off from a sorted linked list, so that it holds back only a
 * short stretch of nodes, however long the list is. The scheme finds the thread and marks it. The
 * list then takes these steps, on any number of threads at once:
 *
 * <ol>
 *   <li>Walk from the {@link #anchor} until {@link #reach} nodes that are {@linkplain #isOld old}
 *       have been seen, and {@linkplain #agreeOnEnd agree} on the key at which that happened.
 *   <li>From the anchor to that key, both included, freeze each node that the thread {@linkplain
 *       #mayHold may hold}, put a copy in its place and retire it. Unlink deleted nodes too.
 *   <li>Call {@link #complete}.
 * </ol>
 *
 * <p>A thread may give up at any step, for want of nodes. The recovery is then offered again.
 *
 * <h2>What a list must guarantee</h2>
 *
 * Breaking one of these rules can free a node that is in use.
 *
 * <ul>
 *   <li>It has a pool to itself. A guard that has {@linkplain Guard#dropAnchor dropped an anchor}
 *       touches and retires nodes of that pool alone, until it is refreshed or closed.
 *   <li>It drops an anchor before it protects its first node, before it goes back to a lesser key,
 *       and whenever it has passed {@link Guard#anchorDistance} nodes. It looks at most two nodes
 *       beyond the last that it has passed.
 *   <li>Each node that it keeps when it drops an anchor was in the list at some moment since the
 *       anchor before. It retires a node before the first anchor after unlinking it.
 *   <li>A guard has at most one fresh node at a time.
 * </ul>
 *
 * <p>The bound on garbage, though not safety, also needs an anchor between any two retires.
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

  /** Tells whether the node was born before the thread was marked. A copy never was. */
  boolean mayHold(long node);

  /** Counts a node that the caller has frozen and copied, for the reclaimer's stats. */
  void countCopy();

  /** Tells whether work remains: false once another thread has finished, or the stall is over. */
  boolean isPending();

  /** Declares that no node of the stretch that the thread may hold is in the list any more. */
  void complete();
}
