package dev.reclaim.hazard;

import dev.reclaim.spi.Settings;

/**
 * Michael, <i>Hazard Pointers: Safe Memory Reclamation for Lock-Free Objects</i> (2004).
 *
 * <p>A guard publishes the address of each node that it is about to touch. A scan copies all slots
 * and frees the retired nodes that are in none. It runs once for a threshold of retires, so its
 * cost per node is constant.
 *
 * <p>Departures: the asymmetric {@link Fence}; and no {@code HelpScan}, since a guard's leftovers
 * pass to its next borrower.
 */
final class HazardReclaimer extends PointerReclaimer<HazardReclaimer.HazardGuard> {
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
    HazardGuard() {
      super(HazardReclaimer.this);
    }

    @Override
    protected void collect() {
      if (!retired().isEmpty()) {
        tick(); // Only so that the statistics can tell which open guard is oldest.
        scan();
      }
    }
  }
}
