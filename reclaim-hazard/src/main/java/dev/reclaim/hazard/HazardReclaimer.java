package dev.reclaim.hazard;

import dev.reclaim.Guard;
import dev.reclaim.Ref;
import dev.reclaim.spi.AbstractReclaimer;
import dev.reclaim.spi.RetireList;
import dev.reclaim.spi.Settings;
import java.util.Map;
import java.util.OptionalLong;

/**
 * Michael, <i>Hazard Pointers: Safe Memory Reclamation for Lock-Free Objects</i> (2004).
 *
 * <p>A guard publishes the address of each node that it is about to touch. A scan copies all slots
 * and frees the retired nodes that are in none. It runs once for a threshold of retires, so its
 * cost per node is constant.
 *
 * <p>Departures: the {@linkplain Fence#ASYMMETRIC asymmetric fence}; and no {@code HelpScan}, since
 * a guard's leftovers pass to its next borrower.
 */
final class HazardReclaimer extends AbstractReclaimer<HazardReclaimer.HazardGuard> {
  private final Fence fence;

  HazardReclaimer(Settings settings, Fence fence) {
    super(settings, false);
    this.fence = fence;
  }

  @Override
  protected HazardGuard newGuard() {
    return new HazardGuard();
  }

  @Override
  protected void addCounters(Map<String, Long> counters) {
    fence.addTo(counters);
  }

  /** Each guard has a threshold of new nodes, and at most every slot's node from its last scan. */
  @Override
  public OptionalLong unreclaimedBound(long liveNodes) {
    long guards = guardCount();
    return OptionalLong.of(guards * (retireThreshold() + guards * Guard.SLOTS));
  }

  final class HazardGuard extends PointerGuard {
    private final SortedLongs hazards = new SortedLongs();

    HazardGuard() {
      super(HazardReclaimer.this, HazardReclaimer.this.fence);
    }

    @Override
    protected void collect() {
      RetireList retired = retired();
      if (retired.isEmpty() || !fence.beforeScan()) {
        return;
      }
      tick(); // Only so that the statistics can tell which open guard is oldest.
      readHazards();
      for (long left = retired.size(); left > 0; left--) {
        if (hazards.contains(retired.oldestNode())) {
          retired.moveOldestTo(retired);
        } else {
          freeOldest(retired);
        }
      }
    }

    private void readHazards() {
      hazards.clear();
      int guards = guardsToScan();
      for (int i = 0; i < guards; i++) {
        Slots published = guard(i).slots;
        for (int slot = 0; slot < SLOTS; slot++) {
          long node = published.get(slot);
          if (node != Ref.NULL) {
            hazards.add(node);
          }
        }
      }
      hazards.sort();
    }
  }
}
