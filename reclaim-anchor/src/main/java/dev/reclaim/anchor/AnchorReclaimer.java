package dev.reclaim.anchor;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.spi.AbstractGuard;
import dev.reclaim.spi.AbstractReclaimer;
import dev.reclaim.spi.Events;
import dev.reclaim.spi.Settings;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Braginsky, Kogan and Petrank, <i>Drop the Anchor: Lightweight Memory Management for Non-Blocking
 * Data Structures</i> (2013). The manual's page on this scheme has the full argument.
 *
 * <p>A guard announces a timestamp and reads without fences, as under epochs. Each scan moves the
 * clock, and marks the guards that have fallen too far behind it. A guard is in one of four states:
 *
 * <ul>
 *   <li><b>Idle.</b> It holds nothing.
 *   <li><b>Running.</b> It holds every node retired since its timestamp.
 *   <li><b>Stuck.</b> It is marked, and holds only those of them that were born before the mark.
 *       This is quarantine, our extension for structures that the paper does not cover.
 *   <li><b>Recovered.</b> It was anchored in a list, which has since replaced all that it could
 *       reach with copies. It holds only the nodes that were unlinked by then.
 * </ul>
 *
 * <p>A marked guard that wakes keeps what its {@link Stall} holds, and finishes its operation with
 * hazard pointers. So it is never marked twice, and a second stall costs only its slots.
 */
final class AnchorReclaimer extends AbstractReclaimer<AnchorGuard> {
  /** The anchor's own node, and the two that a list may look ahead. */
  private static final int NODES_AROUND_WALK = 3;

  final int anchorDistance;

  private final long recoveryThreshold;
  private final AtomicLong lastStallId = new AtomicLong();
  private final AtomicLong suspicions = new AtomicLong();
  private final AtomicLong recoveries = new AtomicLong();
  private final AtomicLong copiedNodes = new AtomicLong();

  /** Spares updates a look at every guard. A benign race: if it is lost, the next scan sets it. */
  private volatile boolean recoveryWanted;

  AnchorReclaimer(Settings settings) {
    super(settings, true);
    anchorDistance = (int) settings.get(AnchorScheme.ANCHOR_DISTANCE);
    recoveryThreshold = settings.get(AnchorScheme.RECOVERY_THRESHOLD);
  }

  @Override
  protected AnchorGuard newGuard() {
    return new AnchorGuard(this);
  }

  /** Moves the clock on, and returns the time that it has left. */
  long endTick() {
    long now = clock();
    advanceClock(now);
    return now;
  }

  /** Records what each guard holds, and marks those that lag: the first phase of a recovery. */
  void survey(Survey survey) {
    survey.clear();
    long suspectBefore = clock() - recoveryThreshold;
    int guards = guardsToScan();
    for (int i = 0; i < guards; i++) {
      AnchorGuard guard = guard(i);
      // Pairs with the CAS that borrows the guard, and with its write that ends a rest. If that
      // comes first, it is seen here. If these reads come first, the guard loads its links after
      // the unlink of every node that this scan looks at.
      long timestamp = guard.announcement();
      if (timestamp == AbstractGuard.IDLE) {
        continue;
      }
      Mark mark = timestamp < suspectBefore ? suspect(guard) : guard.mark();
      if (mark == null) {
        survey.addRunning(timestamp);
      } else if (mark != Mark.RESTING) {
        addMarked(guard, mark, survey);
      }
    }
  }

  private @Nullable Mark suspect(AnchorGuard guard) {
    if (guard.mark() == null && guard.tryMark()) {
      suspicions.incrementAndGet();
      Events.stallDetected(this, guard);
    }
    return guard.mark();
  }

  private void addMarked(AnchorGuard guard, Mark mark, Survey survey) {
    Stall stall = mark.settle(guard, this);
    if (!stall.isOver()) {
      survey.addStall(stall);
    }
    survey.addHazards(guard);
    if (stall.isPending() && !recoveryWanted) {
      recoveryWanted = true;
    }
  }

  @Nullable Stall pendingRecovery(NodePool pool) {
    return recoveryWanted ? oldestPendingIn(pool) : null;
  }

  /** The oldest goes first, so that stalls which come and go cannot keep it waiting. */
  private @Nullable Stall oldestPendingIn(NodePool pool) {
    Stall oldest = null;
    boolean anyPending = false;
    for (int i = 0; i < guardCount(); i++) {
      Mark mark = guard(i).mark();
      Stall stall = mark == null ? null : mark.stall();
      if (stall != null && stall.isPending()) {
        anyPending = true;
        if (stall.isAnchoredIn(pool) && (oldest == null || stall.id < oldest.id)) {
          oldest = stall;
        }
      }
    }
    if (!anyPending) {
      recoveryWanted = false;
    }
    return oldest;
  }

  /**
   * Returns how many old nodes a stretch must span. A birth stamp is taken before the node is
   * linked, so each guard may have inserted one node that looks old behind the stalled thread.
   */
  int reach() {
    return anchorDistance + NODES_AROUND_WALK + guardCount();
  }

  long newStallId() {
    return lastStallId.incrementAndGet();
  }

  void countCopy() {
    copiedNodes.incrementAndGet();
  }

  void countRecovery(AbstractGuard stalled, long copies) {
    recoveries.incrementAndGet();
    Events.recovered(this, stalled, copies);
  }

  @Override
  protected void addCounters(Map<String, Long> counters) {
    counters.put("suspicions", suspicions.get());
    counters.put("recoveries", recoveries.get());
    counters.put("copied-nodes", copiedNodes.get());
  }

  /**
   * A window is the most nodes that are allocated or retired before a guard is marked. Each guard
   * may have a window in its own queue, and hold back a window, a stretch for every recovery that
   * goes before its own, and its slots. For a list that drops anchors, {@code liveNodes} is 0.
   */
  @Override
  public OptionalLong unreclaimedBound(long liveNodes) {
    long guards = guardCount();
    long window = (recoveryThreshold + 2 + 2 * guards) * retireThreshold();
    return OptionalLong.of(liveNodes + guards * (2 * window + guards * reach() + Guard.SLOTS));
  }
}
