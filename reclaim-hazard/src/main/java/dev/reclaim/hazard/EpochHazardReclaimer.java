package dev.reclaim.hazard;

import dev.reclaim.spi.AbstractGuard;
import dev.reclaim.spi.RetireList;
import dev.reclaim.spi.Settings;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Frees by epochs while no guard lags, and by hazard pointers when one does. It follows EpochPOP,
 * from Singh and Brown, <i>Publish on Ping</i> (2025).
 *
 * <p>A guard is protected twice over: it announces the time when it is borrowed, and it publishes
 * each node in a slot. Either of two tests is therefore enough to free a node:
 *
 * <ul>
 *   <li>Every open guard has announced a later time than the node's retirement. Such a guard came
 *       after the unlink, and cannot confirm the node. This test needs no system call.
 *   <li>The node is in no slot. A guard turns to this test when the first has failed several times
 *       in a row.
 * </ul>
 *
 * <p>Departure: the paper's readers keep their slots private, and publish them in a signal handler.
 * The JVM offers no such signal, so readers store to shared slots behind the asymmetric {@link
 * Fence}, whose system call takes the place of the ping.
 */
final class EpochHazardReclaimer extends PointerReclaimer<EpochHazardReclaimer.HybridGuard> {
  private final long lagThreshold;
  private final AtomicLong slotScans = new AtomicLong();

  EpochHazardReclaimer(Settings settings, Fence fence) {
    super(settings, fence);
    lagThreshold = settings.get(EpochHazardScheme.LAG_THRESHOLD);
  }

  @Override
  protected HybridGuard newGuard() {
    return new HybridGuard();
  }

  @Override
  protected void addCounters(Map<String, Long> counters) {
    super.addCounters(counters);
    counters.put("slot-scans", slotScans.get());
  }

  /**
   * A guard keeps at most a threshold of nodes from a collection that was not held up, or every
   * slot's node from a scan. It adds a threshold for each collection until the next scan.
   */
  @Override
  protected long bound(long live, long threshold, long node) {
    return guardCount() * ((lagThreshold + 1) * threshold + slotCount() * node);
  }

  private long oldestAnnouncement() {
    long oldest = Long.MAX_VALUE;
    int guards = guardsToScan();
    for (int i = 0; i < guards; i++) {
      // Pairs with the CAS that borrows the guard. If that comes first, it is seen here. If this
      // read comes first, the guard loads its links after the unlink of every node retired so far.
      long announced = guard(i).announcement();
      if (announced != AbstractGuard.IDLE) {
        oldest = Math.min(oldest, announced);
      }
    }
    return oldest;
  }

  final class HybridGuard extends PointerGuard {
    /** The nodes that the last collection left in the list. */
    private long leftOver;

    /** How many collections in a row have failed to free all that the one before had left. */
    private long heldUp;

    HybridGuard() {
      super(EpochHazardReclaimer.this);
    }

    @Override
    protected void collect() {
      tick();
      heldUp = freeByEpoch() < leftOver ? heldUp + 1 : 0;
      if (heldUp >= lagThreshold) {
        freeBySlots();
      }
      leftOver = retired().size();
    }

    @Override
    protected void collectAll() {
      freeByEpoch();
      freeBySlots();
      leftOver = retired().size();
    }

    /** Returns the number of nodes freed. */
    private long freeByEpoch() {
      RetireList retired = retired();
      long oldest = oldestAnnouncement();
      long freed = 0;
      for (; !retired.isEmpty() && retired.oldestRetirement() < oldest; freed++) {
        freeOldest(retired);
      }
      return freed;
    }

    private void freeBySlots() {
      if (!retired().isEmpty() && scan()) {
        slotScans.incrementAndGet();
      }
      heldUp = 0;
    }
  }
}
