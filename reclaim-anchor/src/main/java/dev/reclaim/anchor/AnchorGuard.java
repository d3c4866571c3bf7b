package dev.reclaim.anchor;

import dev.reclaim.spi.RetireList;
import java.util.function.LongPredicate;

/**
 * The half of a guard that frees nodes. A retired node waits in order until no running guard can
 * hold it, then in quarantine for each stall that holds it, and last for any hazard pointer.
 */
final class AnchorGuard extends ReadingGuard {
  /**
   * A scan takes at most this many thresholds from each backlog, so that nobody pays for it all.
   */
  private static final int DRAIN_RATE = 4;

  private final Survey survey = new Survey();
  private final LongPredicate stallLasts = survey::hasStall;

  /** Nodes that no running guard holds, and that have yet to get past stalls or hazard pointers. */
  private final RetireList secondLook = new RetireList();

  @SuppressWarnings("unused") // Keeps the next object off this cache line.
  private long q1, q2, q3, q4, q5, q6, q7;

  AnchorGuard(AnchorReclaimer reclaimer) {
    super(reclaimer);
  }

  /**
   * Looks for stalled guards after a threshold of allocations, as a scan does after retires.
   * Insertions retire nothing, so without this a stalled guard would go unsuspected through a run
   * of them, and would hold all of their nodes.
   */
  @Override
  protected void allocatedThreshold() {
    reclaimer.endTick();
    try {
      reclaimer.survey(survey);
    } catch (OutOfMemoryError ignored) {
      // Suspecting a guard needs heap, and an allocation must not. A later survey tries again.
    }
  }

  @Override
  protected void collect() {
    reclaimer.endTick();
    scan(DRAIN_RATE * reclaimer.retireThreshold());
  }

  @Override
  protected void collectAll() {
    scan(Long.MAX_VALUE);
  }

  private void scan(long limit) {
    reclaimer.survey(survey);
    long ownNodes = secondLook.size();
    reclaimer.quarantine.release(stallLasts, limit, secondLook);
    if (secondLook.size() > ownNodes) {
      reclaimer.survey(survey); // Another guard may have retired those after the first survey.
    }
    for (long left = secondLook.size(); left > 0; left--) {
      freeOldestUnlessHeld(secondLook);
    }
    RetireList retired = retired();
    for (long left = Math.min(limit, retired.size());
        left > 0 && !survey.runningGuardMayHold(retired.oldestRetirement());
        left--) {
      freeOldestUnlessHeld(retired);
    }
  }

  private void freeOldestUnlessHeld(RetireList list) {
    Stall stall =
        survey.stallHolding(list.oldestPool(), list.oldestBirth(), list.oldestRetirement());
    if (stall != null) {
      reclaimer.quarantine.admitOldest(list, stall.id);
    } else if (survey.hasHazard(list.oldestNode())) {
      list.moveOldestTo(secondLook);
    } else {
      freeOldest(list);
    }
  }
}
