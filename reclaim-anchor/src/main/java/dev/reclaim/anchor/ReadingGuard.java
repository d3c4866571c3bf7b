package dev.reclaim.anchor;

import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Recovery;
import dev.reclaim.Ref;
import dev.reclaim.spi.AbstractGuard;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** The half of a guard that reads nodes, and publishes where it is for scans to see. */
abstract class ReadingGuard extends AbstractGuard {
  private static final AtomicReferenceFieldUpdater<ReadingGuard, @Nullable Mark> MARK =
      AtomicReferenceFieldUpdater.newUpdater(ReadingGuard.class, Mark.class, "mark");

  /** Words at each end of the slots, which keep other objects off their cache lines. */
  private static final int PADDING = 8;

  final AnchorReclaimer reclaimer;

  private final int anchorDistance;
  private final AtomicLongArray hazards = new AtomicLongArray(PADDING + SLOTS + PADDING);

  @SuppressWarnings("unused") // Keeps the previous object off the cache line of what follows.
  private long p1, p2, p3;

  /** Null while the guard is running. Scans put a mark on, and only the borrower takes it off. */
  private volatile @Nullable Mark mark = Mark.RESTING;

  private volatile @Nullable NodePool anchoredIn;
  private volatile long anchorKey;
  private long lastAnchorTime;
  private boolean rejoined;

  /** A bit for each slot that has been written. */
  private int slotsUsed;

  ReadingGuard(AnchorReclaimer reclaimer) {
    super(reclaimer);
    this.reclaimer = reclaimer;
    this.anchorDistance = reclaimer.anchorDistance;
  }

  @Override
  public final long protect(int slot, long link) {
    long value = Memory.getVolatile(link);
    // Pairs with tryMark. If this read comes first, so did the load: the node was born before the
    // mark, and lies within reach of the anchor. If the mark comes first, the value is dropped.
    return mark == null ? value : protectWhileMarked(slot, link);
  }

  private long protectWhileMarked(int slot, long link) {
    if (mark == Mark.RESTING) {
      startWithoutAnchor();
      return protect(slot, link);
    }
    rejoined = true;
    long value;
    do {
      value = Memory.getVolatile(link);
      hold(slot, value);
    } while (Memory.getVolatile(link) != value);
    return value;
  }

  /**
   * Publishes the address even while the guard is running. The caller confirms without a look at
   * the mark, and by then the address may belong to a node that was born after one.
   */
  @Override
  public final void hold(int slot, long reference) {
    if (mark == Mark.RESTING) {
      startWithoutAnchor();
    }
    // Pairs with hazard(). If this write comes first, a scan of a marked guard sees it. If the scan
    // comes first, its nodes are unlinked already and the caller's confirmation fails.
    hazards.set(PADDING + Objects.checkIndex(slot, SLOTS), Ref.address(reference));
    slotsUsed |= 1 << slot;
  }

  @Override
  public final boolean mustConfirm() {
    return rejoined;
  }

  @Override
  public final int anchorDistance() {
    return anchorDistance;
  }

  /**
   * Also moves the timestamp up, so that a long walk is not taken for a stall. It moves to the time
   * of the anchor before, since which each node that the caller keeps has been in the list.
   */
  @Override
  public final void dropAnchor(NodePool pool, long key) {
    require(pool);
    long now = reclaimer.clock();
    if (anchoredIn != pool) {
      changePool(pool, key, now);
    }
    // Pairs with the reads in Stall. If these writes come first, the recovery starts here. If the
    // mark comes first, the next protect sees it, so the guard stays within reach of either anchor.
    anchorKey = key;
    Mark seen = mark;
    if (seen == null) {
      advanceTimestamp(lastAnchorTime);
    } else if (seen == Mark.RESTING) {
      startRunning(now);
    }
    lastAnchorTime = now;
  }

  private void changePool(NodePool pool, long key, long now) {
    NodePool before = anchoredIn;
    if (before != null && mark != Mark.RESTING) {
      throw new IllegalStateException(
          "A guard that is anchored in pool '"
              + before.name()
              + "' must be refreshed before it drops an anchor in pool '"
              + pool.name()
              + "'");
    }
    // The guard keeps no node, and the time that it was borrowed with may have been old on arrival.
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
    mark = null;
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
   * A guard that was anchored comes to rest. Its next borrower is likely to use a list too, and so
   * is not quarantined if it stalls on the way to its first anchor. The others spare that fence.
   */
  @Override
  protected final void clearSlots() {
    if (slotsUsed != 0) {
      clearHazards();
    }
    if (anchoredIn != null) {
      rejoined = false;
      MARK.lazySet(this, Mark.RESTING);
    } else if (mark != null && mark != Mark.RESTING) {
      rejoined = false;
      mark = null;
    }
  }

  private void clearHazards() {
    for (; slotsUsed != 0; slotsUsed &= slotsUsed - 1) {
      hazards.setRelease(PADDING + Integer.numberOfTrailingZeros(slotsUsed), Ref.NULL);
    }
  }

  final boolean tryMark() {
    return MARK.compareAndSet(this, null, new Mark());
  }

  final @Nullable Mark mark() {
    return mark;
  }

  final @Nullable NodePool anchoredIn() {
    return anchoredIn;
  }

  final long anchorKey() {
    return anchorKey;
  }

  final long hazard(int slot) {
    return hazards.get(PADDING + slot);
  }

  /** Returns the birth stamp of a node that the calling thread, whichever it is, may touch. */
  final long birth(long node) {
    return birthOf(node);
  }
}
