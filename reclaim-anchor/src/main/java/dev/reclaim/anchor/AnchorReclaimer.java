package dev.reclaim.anchor;

import dev.reclaim.NodePool;
import dev.reclaim.internal.Preload;
import dev.reclaim.internal.scheme.BoundedReclaimer;
import dev.reclaim.spi.AbstractGuard;
import dev.reclaim.spi.Events;
import dev.reclaim.spi.Quarantine;
import dev.reclaim.spi.Settings;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Braginsky, Kogan and Petrank, <i>Drop the Anchor: Lightweight Memory Management for Non-Blocking
 * Data Structures</i> (2013). The manual's page on this scheme has the full argument.
 *
 * <p>A guard announces a timestamp and reads without fences, as under epochs. Each scan moves the
 * clock, and suspects the guards that have fallen too far behind it. A guard is in one of four
 * states:
 *
 * <ul>
 *   <li><b>Idle.</b> It holds nothing.
 *   <li><b>Running.</b> It holds every node retired since its timestamp.
 *   <li><b>Stuck.</b> It is suspected, and holds only those of them that were born before the
 *       suspicion. This is quarantine, our extension for structures that the paper does not cover.
 *   <li><b>Recovered.</b> It was anchored in a list, which has since replaced all that it could
 *       reach with copies. It holds only the nodes that were unlinked by then.
 * </ul>
 *
 * <p>A suspected guard that wakes keeps what its {@link Stall} holds, and finishes its operation
 * with hazard pointers. So it is never suspected twice in one operation, and a second stall costs
 * only its slots.
 */
final class AnchorReclaimer extends BoundedReclaimer<AnchorGuard> {
  /** The anchor's own node, and the two that a list may look ahead. */
  private static final int NODES_AROUND_WALK = 3;

  static {
    Preload.classes(Retirement.class, Stall.class, Suspicion.class);
  }

  final int anchorDistance;

  /** The nodes that stalls hold. All guards share it, so any of them drains it afterwards. */
  final Quarantine quarantine = new Quarantine();

  private final long recoveryThreshold;
  private final AtomicLong lastStallId = new AtomicLong();
  private final AtomicLong suspicions = new AtomicLong();
  private final AtomicLong recoveries = new AtomicLong();
  private final AtomicLong copiedNodes = new AtomicLong();

  /** How often a scan has seen a recovery that was pending. */
  private final AtomicLong sightings = new AtomicLong();

  /**
   * The value that {@link #sightings} had when an update last looked at every guard and found no
   * recovery pending. While the two are equal, updates need not look. A benign race: a late write
   * only costs another look.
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

  /** Records what each guard holds, and suspects those that lag: the first phase of a recovery. */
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
      Suspicion suspicion = guard.suspicion();
      if (suspicion == null) {
        // A guard that lagged and has no suspicion now has started afresh since this scan began.
        survey.addRunning(Math.max(timestamp, suspectBefore));
      } else if (suspicion != Suspicion.RESTING) {
        addStuck(guard, suspicion, survey);
      }
    }
    survey.finish();
  }

  private void suspect(AnchorGuard guard, long timestamp, long suspectBefore) {
    Suspicion suspicion = guard.suspicion();
    if (suspicion == Suspicion.RESTING) {
      // A resting guard holds nothing, so its timestamp can be moved up. That matters if its thread
      // read the clock long ago: a recovery counts the nodes born before the timestamp, and with so
      // old a timestamp it would find none and copy the whole list.
      guard.compareAndAnnounce(timestamp, suspectBefore);
    } else if (suspicion == null && guard.trySuspect()) {
      suspicions.incrementAndGet();
      Events.stallDetected(this, guard);
    }
  }

  private void addStuck(AnchorGuard guard, Suspicion suspicion, Survey survey) {
    Stall stall = suspicion.settle(guard, this);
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
      Suspicion suspicion = guard(i).suspicion();
      Stall stall = suspicion == null ? null : suspicion.stall();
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

  /**
   * "Bounds" in {@code docs/design/anchor.md} derives this. For a list that drops anchors, {@code
   * live} is 0.
   */
  @Override
  protected long bound(long live, long threshold, long node) {
    long guards = guardCount();
    long queue = (recoveryThreshold + 2) * threshold;
    long window = queue + guards * threshold;
    long stretches = guards * (2L * reach() + Retirement.MOST_MISJUDGED);
    return live + guards * (queue + 2 * window + (stretches + slotCount()) * node);
  }
}
