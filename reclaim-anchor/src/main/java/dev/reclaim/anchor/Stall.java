package dev.reclaim.anchor;

import dev.reclaim.NodePool;
import dev.reclaim.Recovery;
import dev.reclaim.spi.AbstractGuard;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The nodes that a guard may have reached before it was suspected. Thread-safe. */
final class Stall implements Recovery {
  private static final long NOT_YET = Long.MAX_VALUE;

  /** Unique in its reclaimer, and greater for later stalls. */
  final long id;

  private final AnchorReclaimer reclaimer;
  private final ReadingGuard guard;
  private final Suspicion suspicion;
  private final long timestamp;
  private final @Nullable NodePool pool;
  private final long anchor;

  /**
   * A time read after the suspicion. The guard cannot load a node born later without seeing the
   * suspicion.
   */
  private final long suspectedAt;

  private final AtomicReference<@Nullable Long> end = new AtomicReference<>();
  private final AtomicLong recoveredAt = new AtomicLong(NOT_YET);
  private final AtomicLong copies = new AtomicLong();

  /** Reads the state of a guard on which the caller has seen the suspicion. */
  Stall(AnchorReclaimer reclaimer, ReadingGuard guard, Suspicion suspicion) {
    this.reclaimer = reclaimer;
    this.guard = guard;
    this.suspicion = suspicion;
    id = reclaimer.newStallId();
    // In the reverse of the order in which dropAnchor writes them: an anchor that is newer than the
    // timestamp only makes fewer nodes count as old.
    long announced = guard.announcement();
    pool = guard.anchoredIn();
    anchor = guard.anchorKey();
    suspectedAt = reclaimer.endTick();
    timestamp = announced == AbstractGuard.IDLE ? suspectedAt + 1 : announced;
  }

  /**
   * Tells whether the guard has let go of all that it reached before the suspicion.
   *
   * <p>A suspicion can land just after its guard has looked for one on the way out. It then stays
   * for the next borrower, who uses hazard pointers from the start and is known by a later
   * timestamp.
   */
  boolean isOver() {
    long announced = guard.announcement();
    return announced == AbstractGuard.IDLE
        || announced > suspectedAt
        || guard.suspicion() != suspicion;
  }

  /** Tells whether the guard had no anchor, so that the suspicion is all the recovery there is. */
  boolean isQuarantine() {
    return pool == null;
  }

  boolean isAnchoredIn(NodePool candidate) {
    return pool == candidate;
  }

  /** Tells whether the guard may hold a node with this birth and this {@link Retirement}. */
  boolean holds(NodePool nodePool, long birth, long retirement) {
    return birth <= suspectedAt
        && Retirement.latest(retirement) >= timestamp
        && Retirement.earliest(retirement) <= recoveredAt.get()
        && (isQuarantine() || isAnchoredIn(nodePool));
  }

  @Override
  public long anchor() {
    return anchor;
  }

  @Override
  public int reach() {
    return reclaimer.reach();
  }

  @Override
  public boolean isOld(long node) {
    return guard.birth(node) < timestamp;
  }

  @Override
  public long agreeOnEnd(long key) {
    end.compareAndSet(null, key);
    return Objects.requireNonNull(end.get());
  }

  @Override
  public boolean mayHold(long node) {
    return guard.birth(node) <= suspectedAt;
  }

  @Override
  public void countCopy() {
    copies.incrementAndGet();
    reclaimer.countCopy();
  }

  @Override
  public boolean isPending() {
    return !isQuarantine() && recoveredAt.get() == NOT_YET && !isOver();
  }

  /**
   * Records the time at which the recovery ended, which is the paper's fourth phase. Any helper's
   * time will do, since each reads the clock after the last unlink.
   */
  @Override
  public void complete() {
    if (recoveredAt.compareAndSet(NOT_YET, reclaimer.endTick())) {
      reclaimer.countRecovery(guard, copies.get());
    }
  }
}
