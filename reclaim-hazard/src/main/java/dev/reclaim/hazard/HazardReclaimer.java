package dev.reclaim.hazard;

import dev.reclaim.spi.Settings;

/**
 * Michael, <i>Hazard Pointers: Safe Memory Reclamation for Lock-Free Objects</i> (2004).
 *
 * <p>A guard publishes the address of each node that it is about to touch. A scan copies all slots
 * and frees the retired nodes that are in none. It runs once for a threshold of retires, so its
 * cost per node is constant. A guard that retires slowly scans sooner than that.
 *
 * <p>Departures: the asymmetric {@link Fence}; and no {@code HelpScan}, since a guard's leftovers
 * pass to its next borrower.
 */
final class HazardReclaimer extends PointerReclaimer<HazardReclaimer.HazardGuard> {
  /**
   * A guard scans no more often than this unless the threshold makes it: a scan has a fixed cost.
   */
  private static final long SCAN_INTERVAL_NANOS = 400_000;

  private static final long FEWEST_RETIRES_PER_SCAN = 128;

  HazardReclaimer(Settings settings, Fence fence) {
    super(settings, fence);
  }

  @Override
  protected HazardGuard newGuard() {
    return new HazardGuard();
  }

  /** Each guard has a threshold of new nodes, and at most every slot's node from its last scan. */
  @Override
  protected long bound(long live, long threshold, long node) {
    return guardCount() * (threshold + slotCount() * node);
  }

  final class HazardGuard extends PointerGuard {
    private long lastScan = System.nanoTime();
    private long retiresPerScan = Long.MAX_VALUE;

    HazardGuard() {
      super(HazardReclaimer.this);
    }

    @Override
    protected void collect() {
      if (!retired().isEmpty()) {
        tick(); // Only so that the statistics can tell which open guard is oldest.
        scan();
        paceNextScan();
      }
    }

    /**
     * A high threshold spreads the cost of the system call, which matters when nodes are retired
     * quickly. When they are not, it only spreads a small structure over more memory than the
     * nearest cache holds. So the next scan comes after one interval at the present rate.
     */
    private void paceNextScan() {
      long most = retireThreshold();
      long fewest = Math.max(FEWEST_RETIRES_PER_SCAN, slotCount() / 4);
      if (most > fewest) {
        long now = System.nanoTime();
        long elapsed = Math.max(1, now - lastScan);
        lastScan = now;
        retiresPerScan =
            Math.max(fewest, Math.min(most, retiresPerScan) * SCAN_INTERVAL_NANOS / elapsed);
        if (retiresPerScan < most) {
          collectAgainAfter(retiresPerScan);
        }
      }
    }
  }
}
