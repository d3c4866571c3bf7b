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

  /** How often a scan has seen a recovery that was pending. */
  private final AtomicLong sightings = new AtomicLong();

  /**
   * A count of sightings after which no recovery was pending. While it is current, updates are
   * spared a look at every guard. A benign race: a late write only costs another look.
   */
  private volatile long sightingsServed;

  AnchorReclaimer(Settings settings) {
    super(settings, true);
    anchorDistance = (int) settings.get(AnchorScheme.ANCHOR_DISTANCE);
    recoveryThreshold = settings.get(AnchorScheme.RECOVERY_THRESHOLD);
  }

  @Override
  protected AnchorGuard newGuard() {
    return new AnchorGuard(this);
  }

  /** Returns the time, and moves the clock on. Ticks never merge: the bound counts on that. */
  long endTick() {
    long now = clock();
    tick();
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
      if (timestamp < suspectBefore) {
        suspect(guard, timestamp, suspectBefore);
      }
      Mark mark = guard.mark();
      if (mark == null) {
        // A guard that lagged and has no mark now has started afresh since this scan began.
        survey.addRunning(Math.max(timestamp, suspectBefore));
      } else if (mark != Mark.RESTING) {
        addMarked(guard, mark, survey);
      }
    }
  }

  private void suspect(AnchorGuard guard, long timestamp, long suspectBefore) {
    Mark mark = guard.mark();
    if (mark == Mark.RESTING) {
      // It has loaded nothing yet, but may have read the clock long ago. If it set out with that
      // time and stalled, no node would count as old and its stretch would be the whole list.
      guard.compareAndAnnounce(timestamp, suspectBefore);
    } else if (mark == null && guard.tryMark()) {
      suspicions.incrementAndGet();
      Events.stallDetected(this, guard);
    }
  }

  private void addMarked(AnchorGuard guard, Mark mark, Survey survey) {
    Stall stall = mark.settle(guard, this);
    if (!stall.isOver()) {
      survey.addStall(stall);
    }
    survey.addHazards(guard);
    if (stall.isPending()) {
      sightings.incrementAndGet();
    }
  }

  @Nullable Stall pendingRecovery(NodePool pool) {
    long sighted = sightings.get();
    return sighted == sightingsServed ? null : oldestPendingIn(pool, sighted);
  }

  /** The oldest goes first, so that stalls which come and go cannot keep it waiting. */
  private @Nullable Stall oldestPendingIn(NodePool pool, long sighted) {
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
      sightingsServed = sighted;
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

  /** The manual derives this. For a list that drops anchors, {@code liveNodes} is 0. */
  @Override
  public OptionalLong unreclaimedBound(long liveNodes) {
    long guards = guardCount();
    long queue = (recoveryThreshold + 2) * retireThreshold();
    long window = queue + guards * retireThreshold();
    long stretches = guards * (2L * reach() + Retirement.MOST_MISJUDGED);
    return OptionalLong.of(liveNodes + guards * (queue + 2 * window + stretches + Guard.SLOTS));
  }
}
