package dev.reclaim;

import org.jspecify.annotations.Nullable;

/**
 * One thread's permission to touch nodes, borrowed for the length of an operation.
 *
 * <pre>{@code
 * try (Guard guard = nodes.enter()) {
 *   long top;
 *   do {
 *     top = guard.protect(0, head);
 *     if (top == Ref.NULL) {
 *       return;
 *     }
 *   } while (!Memory.compareAndSet(head, top, Memory.getAcquire(top + NEXT)));
 *   guard.retire(nodes, top);
 * }
 * }</pre>
 *
 * <h2>The rules</h2>
 *
 * They are those of hazard pointers, under every scheme. Breaking one can crash the JVM; the test
 * kit's checked mode turns that into an exception.
 *
 * <ol>
 *   <li>Touch a node only while it is fresh (allocated by this thread and not yet published) or in
 *       one of this guard's slots. {@linkplain NodePool#newRoot Roots} need no slot. To go on using
 *       a fresh node after publishing it, {@link #hold} it first.
 *   <li>After putting a published node in a slot, confirm that it was still reachable, and so not
 *       yet retired. After {@link #protect}, that means showing that the link's owner was still in
 *       the structure afterwards, which a root always is. To confirm a node by any other word, such
 *       as another link or a descriptor's status, {@link #hold} it first.
 *   <li>A node stays in the slot that it was protected in. A scan can miss a reference that is
 *       copied from one slot to another, so rotate the slots' roles instead.
 *   <li>Unlink a node with a CAS or a volatile write. Exactly one thread retires it, after that.
 * </ol>
 *
 * <p>A guard is confined to the thread that borrowed it, and must not be used after {@link #close}.
 * Do not run slow or foreign code while one is open: it may hold back reclamation.
 *
 * <p>Do not implement this interface, which may gain methods. A scheme extends {@link
 * dev.reclaim.spi.AbstractGuard}.
 */
public interface Guard extends AutoCloseable {
  /**
   * The number of slots, which are numbered from 0. Nest a second guard for more. A slot out of
   * range throws in checked mode, but a scheme that has no use for slots may ignore it.
   */
  int SLOTS = 16;

  /**
   * Loads a link and protects the node that it names, in place of what the slot held. The link held
   * the returned value at a moment when the protection was in force.
   *
   * <p>The value is never dereferenced, so it may be null or any other word that names no node.
   *
   * @param link the address of a word in a root, or in a node that this thread may touch and that
   *     does not owe its protection to {@code slot}
   * @return the link's value, {@linkplain Ref marks} included
   */
  long protect(int slot, long link);

  /**
   * Protects a node that the caller already has a reference to, in place of what the slot held.
   * Unless the node is fresh, the caller must then confirm with a volatile read that it is still
   * reachable, whatever {@link #mustConfirm} says.
   *
   * @param reference a node, with or without marks; {@link Ref#NULL} empties the slot
   */
  void hold(int slot, long reference);

  /**
   * Tells whether the node that {@link #protect} has just returned needs confirming (rule 2). If
   * not, the node is safe to touch even though it may have been unlinked. Ask after each call,
   * because the answer can change; where it cannot, the JIT drops the confirmation. Confirming
   * without asking is always right. It is required if the link lies in a node that only an older
   * guard protects, and that guard may close first.
   */
  boolean mustConfirm();

  /**
   * Takes a node from the pool. Its contents are undefined. Plain writes to it become visible to
   * other threads through the CAS or release write that publishes it.
   *
   * @throws PoolExhaustedException if the pool is at capacity even after reclaiming what can be
   */
  long allocate(NodePool pool);

  /**
   * Like {@link #allocate}, but may draw on the pool's {@linkplain NodePool.Builder#reserve
   * reserve}. It is for work that frees more than it takes, such as removal, so that a full
   * structure can be emptied.
   */
  long allocateFromReserve(NodePool pool);

  /**
   * Like {@link #allocate(NodePool)}, for a block of this many bytes.
   *
   * @throws IllegalArgumentException if the length is negative or above {@link
   *     BlockPool#MAX_LENGTH}
   * @throws PoolExhaustedException if the budget has no room even after reclaiming what can be
   */
  default long allocate(BlockPool pool, int length) {
    throw new UnsupportedOperationException("allocate");
  }

  /** Like {@link #allocateFromReserve(NodePool)}, for a block of this many bytes. */
  default long allocateFromReserve(BlockPool pool, int length) {
    throw new UnsupportedOperationException("allocateFromReserve");
  }

  /**
   * Frees at once a node of this pool that no other thread has ever been able to reach.
   *
   * @param node an {@linkplain Ref#address address}: not null, and without marks
   */
  void discard(NodePool pool, long node);

  /**
   * Frees a node of this pool once no guard can reach it. It must be unlinked, so that no thread
   * can protect and confirm it from now on. While it is in a slot, this thread may still read it.
   * It never fails for want of heap.
   *
   * @param node an {@linkplain Ref#address address}: not null, and without marks
   */
  void retire(NodePool pool, long node);

  /**
   * Like {@link Reclaimer#defer(Runnable)}. This guard is one of those that the action waits for.
   */
  default void defer(Runnable action) {
    throw new UnsupportedOperationException("defer");
  }

  /**
   * Makes sure that the pool's memory stays mapped for as long as this guard is open.
   *
   * @throws IllegalArgumentException if the pool belongs to another reclaimer
   * @throws IllegalStateException if the pool was closed before this guard was borrowed
   */
  void require(NodePool pool);

  /** Returns this guard's own instance of a reusable object, as its last borrower left it. */
  <T> T local(GuardLocal<T> local);

  /**
   * Empties every slot, as if the guard had been closed and borrowed again, at less cost. A hot
   * loop calls this between operations. Closed pools stay mapped until the guard really closes.
   */
  void refresh();

  /** Like {@link Reclaimer#flush}, and covers this guard's garbage too. Slots are kept. */
  void flush();

  /**
   * Returns how many nodes a list may pass between two {@linkplain #dropAnchor anchors}, or 0 if
   * the scheme has no use for anchors. It never changes, so the JIT drops the counting.
   */
  default int anchorDistance() {
    return 0;
  }

  /**
   * Tells the scheme where in a sorted list this guard is. Optional: "The anchor hook" in {@code
   * docs/guards.md} says what a list gains by it, and what the list must then guarantee.
   *
   * @param pool the list's own pool
   * @param key at most the key of every node that the caller will touch before its next anchor
   * @throws IllegalStateException if the scheme uses anchors, and this guard has dropped one in
   *     another pool since it was borrowed or refreshed
   */
  default void dropAnchor(NodePool pool, long key) {}

  /**
   * Returns the oldest unfinished recovery from a thread that stalled while anchored in this pool,
   * if there is one. A list that drops anchors asks before each update, and carries it out.
   */
  default @Nullable Recovery pendingRecovery(NodePool pool) {
    return null;
  }

  /**
   * Empties every slot and gives the guard back, even if the heap or the stack is full. The guard
   * of a thread that ends without closing it is closed later by another thread, with a logged
   * warning.
   *
   * @throws IllegalStateException if the guard is seen to be closed already or another thread's
   */
  @Override
  void close();
}
