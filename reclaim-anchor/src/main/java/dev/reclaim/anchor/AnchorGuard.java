package dev.reclaim.anchor;

import dev.reclaim.spi.Quarantine;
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
  private final Quarantine quarantine = new Quarantine();
  private final RetireList secondLook = new RetireList();
  private long births;

  @SuppressWarnings("unused") // Keeps the next object off this cache line.
  private long q1, q2, q3, q4, q5, q6, q7;

  AnchorGuard(AnchorReclaimer reclaimer) {
    super(reclaimer);
  }

  /** Allocations look for stalls too, or a run of inserts would all be born before the mark. */
  @Override
  protected long birthTime() {
    if (++births >= reclaimer.retireThreshold()) {
      births = 0;
      reclaimer.endTick();
      reclaimer.survey(survey);
    }
    return reclaimer.clock();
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
    quarantine.release(stallLasts, limit, secondLook);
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
      quarantine.admitOldest(list, stall.id);
    } else if (survey.hasHazard(list.oldestNode())) {
      list.moveOldestTo(secondLook);
    } else {
      freeOldest(list);
    }
  }
}
