package dev.reclaim.anchor;

import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Recovery;
import dev.reclaim.Ref;
import dev.reclaim.internal.scheme.InlinedGuard;
import dev.reclaim.internal.scheme.Slots;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The half of a guard that reads nodes, and publishes where it is for scans to see.
 *
 * <p>While the guard is running, its timestamp protects all that it reads, and it only checks after
 * each load that no scan has suspected it. Once one has, it uses hazard pointers for the rest of
 * the operation.
 *
 * <p>A guard may also be <i>resting</i>: it has loaded no link since it was borrowed, so scans
 * treat it as idle. Its first anchor, {@code protect} or {@code hold} starts it running.
 */
abstract class ReadingGuard extends InlinedGuard.ByTimestamp {
  private static final AtomicReferenceFieldUpdater<ReadingGuard, @Nullable Suspicion> SUSPICION =
      AtomicReferenceFieldUpdater.newUpdater(ReadingGuard.class, Suspicion.class, "suspicion");

  final AnchorReclaimer reclaimer;
  final Slots hazards = new Slots();

  private final int anchorDistance;

  @SuppressWarnings("unused") // Keeps the previous object off the cache line of what follows.
  private long p1, p2, p3;

  /** Null while the guard is running. Scans put one on, and only the borrower takes it off. */
  private volatile @Nullable Suspicion suspicion = Suspicion.RESTING;

  /** The pool of the list in which the last anchor was dropped, or null outside lists. */
  private volatile @Nullable NodePool anchoredIn;

  private volatile long anchorKey;

  /** The clock's time at the last anchor. Only the borrower uses it. */
  private long lastAnchorTime;

  /** Whether {@code protect} has found the guard suspected in this operation. */
  private boolean protectsBySlots;

  private boolean slotsUsed;

  ReadingGuard(AnchorReclaimer reclaimer) {
    super(reclaimer);
    this.reclaimer = reclaimer;
    this.anchorDistance = reclaimer.anchorDistance;
  }

  @Override
  protected final long protectLink(int slot, long link) {
    long value = Memory.getVolatile(link);
    // Pairs with trySuspect. If this read comes first, so did the load: the node was born before
    // the suspicion, and lies within reach of the anchor. If the suspicion comes first, the value
    // is dropped.
    return suspicion == null ? value : protectUnlessRunning(slot, link);
  }

  /** A resting guard starts running. A suspected one protects the node with a hazard pointer. */
  private long protectUnlessRunning(int slot, long link) {
    if (suspicion == Suspicion.RESTING) {
      startWithoutAnchor();
      return protectLink(slot, link);
    }
    protectsBySlots = true;
    long value;
    do {
      value = Memory.getVolatile(link);
      holdNode(slot, value);
    } while (Memory.getVolatile(link) != value);
    return value;
  }

  /**
   * Publishes the address even while the guard is running. A scan may suspect the guard before the
   * caller confirms the node, and the address may by then belong to a node that was born after the
   * suspicion. Only a hazard pointer protects such a node.
   */
  @Override
  protected final void holdNode(int slot, long reference) {
    if (suspicion == Suspicion.RESTING) {
      startWithoutAnchor();
    }
    slotsUsed = true;
    hazards.set(slot, Ref.address(reference));
    // Pairs with a survey's reads of the slots. If the store comes first, a survey that finds the
    // guard suspected sees it. If the survey comes first, its nodes are unlinked already and the
    // caller's confirmation fails.
    VarHandle.fullFence();
  }

  @Override
  protected final boolean usesSlots() {
    return protectsBySlots;
  }

  @Override
  public final int anchorDistance() {
    return anchorDistance;
  }

  /**
   * Also moves the timestamp up, so that a long walk is not taken for a stall.
   *
   * <p>The new timestamp is the time of the previous anchor, not the present. The caller still has
   * a few nodes in hand, and they may have been retired by now. But each was in the list at some
   * moment after the previous anchor, so none was retired before that time.
   */
  @Override
  public final void dropAnchor(NodePool pool, long key) {
    require(pool);
    long now = reclaimer.clock();
    if (anchoredIn != pool) {
      changePool(pool, key, now);
    }
    // Pairs with the reads in Stall. If these writes come first, the recovery starts here. If the
    // suspicion comes first, the next protect sees it, so the guard stays within reach of either
    // anchor.
    anchorKey = key;
    Suspicion seen = suspicion;
    if (seen == null) {
      advanceTimestamp(lastAnchorTime);
    } else if (seen == Suspicion.RESTING) {
      startRunning(now);
    }
    lastAnchorTime = now;
  }

  private void changePool(NodePool pool, long key, long now) {
    NodePool before = anchoredIn;
    if (before != null && suspicion != Suspicion.RESTING) {
      throw new IllegalStateException(
          "A guard that is anchored in pool '"
              + before.name()
              + "' must be refreshed before it drops an anchor in pool '"
              + pool.name()
              + "'");
    }
    // This is the first anchor, so the caller has no node in hand and the timestamp can move to the
    // present. It may be far behind, if the thread paused while it was borrowing the guard.
    advanceTimestamp(now);
    anchorKey = key;
    anchoredIn = pool;
  }

  @Override
  public final @Nullable Recovery pendingRecovery(NodePool pool) {
    return reclaimer.pendingRecovery(pool);
  }

  private void startWithoutAnchor() {
    anchoredIn = null;
    startRunning(reclaimer.clock());
  }

  private void startRunning(long now) {
    advanceTimestamp(now);
    suspicion = null;
  }

  private void advanceTimestamp(long time) {
    long announced = announcement();
    if (time > announced) {
      compareAndAnnounce(announced, time);
    }
  }

  @Override
  protected final long retirementTime() {
    return Retirement.between(lastAnchorTime, reclaimer.clock());
  }

  /**
   * Also lifts any suspicion. A guard that was used in a list is left resting, since its next
   * borrower will probably use a list too. If that thread stalls before its first anchor, it then
   * holds nothing, where a running guard would hold every live node. Other guards are left running,
   * because to stop resting costs a fence.
   */
  @Override
  protected final void clearSlots() {
    if (slotsUsed) {
      hazards.clear();
      slotsUsed = false;
    }
    if (anchoredIn != null) {
      protectsBySlots = false;
      SUSPICION.lazySet(this, Suspicion.RESTING);
    } else if (suspicion != null && suspicion != Suspicion.RESTING) {
      protectsBySlots = false;
      suspicion = null;
    }
  }

  final boolean trySuspect() {
    return SUSPICION.compareAndSet(this, null, new Suspicion());
  }

  final @Nullable Suspicion suspicion() {
    return suspicion;
  }

  final @Nullable NodePool anchoredIn() {
    return anchoredIn;
  }

  final long anchorKey() {
    return anchorKey;
  }

  /** Returns the birth stamp of a node that the calling thread, whichever it is, may touch. */
  final long birth(long node) {
    return birthOf(node);
  }
}
