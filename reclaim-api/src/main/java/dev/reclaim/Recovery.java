package dev.reclaim;

/**
 * The work of cutting a stalled thread off from a sorted linked list, so that it holds back only a
 * short stretch of nodes, however long the list is. This comment is the specification of the
 * <i>anchor hook</i>, through which a list takes part. The hook is optional, and its calls do
 * nothing under a scheme that has no use for anchors.
 *
 * <h2>What a list calls</h2>
 *
 * <ul>
 *   <li>{@link Guard#anchorDistance}, before a walk. If that is 0, it need not count nodes.
 *   <li>{@link Guard#dropAnchor}, as the rules below say.
 *   <li>{@link Guard#pendingRecovery}, before each update. If that returns a recovery, the list
 *       carries it out. A list that never does so is safe, but a stalled thread then holds back all
 *       the nodes that were alive when it stalled.
 * </ul>
 *
 * <h2>What a list must guarantee</h2>
 *
 * Breaking one of these rules can free a node that is in use.
 *
 * <ol>
 *   <li>The list has a pool to itself. A guard that has dropped an anchor touches and retires nodes
 *       of that pool alone, until it is refreshed or closed.
 *   <li>A guard drops an anchor before it protects its first node, before it goes back to a lesser
 *       key, and whenever it has passed {@code anchorDistance()} nodes since its last anchor.
 *   <li>An anchor's key is at most the key of every node that the guard touches before its next
 *       anchor.
 *   <li>A guard looks at most two nodes beyond the last that it has passed.
 *   <li>Each node that a guard goes on using after an anchor was in the list at some moment since
 *       its previous anchor.
 *   <li>A guard that unlinks a node retires it before it drops its next anchor.
 *   <li>A guard has at most one fresh node at a time.
 * </ol>
 *
 * <p>The bound on garbage, though not safety, also needs an anchor between any two retires.
 *
 * <h2>Carrying out a recovery</h2>
 *
 * The scheme finds the stalled thread and declares it suspect. The list then takes these steps, on
 * any number of threads at once:
 *
 * <ol>
 *   <li>Walk from the {@link #anchor} until {@link #reach} nodes that are {@linkplain #isOld old}
 *       have been seen, and {@linkplain #agreeOnEnd agree} on the key at which that happened.
 *   <li>From the anchor to that key, both included, freeze each node that the thread {@linkplain
 *       #mayHold may hold}, put a copy in its place, retire it and {@linkplain #countCopy count}
 *       it. Unlink and retire deleted nodes too. Stop once it is no longer {@linkplain #isPending
 *       pending}.
 *   <li>Call {@link #complete}.
 * </ol>
 *
 * <p>A thread may give up at any step, for want of nodes. The recovery is then offered again.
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
