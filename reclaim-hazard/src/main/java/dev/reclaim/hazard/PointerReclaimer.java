package dev.reclaim.hazard;

import dev.reclaim.internal.scheme.BoundedReclaimer;
import dev.reclaim.internal.scheme.SortedLongs;
import dev.reclaim.spi.AbstractGuard;
import dev.reclaim.spi.Settings;
import java.lang.invoke.VarHandle;
import java.util.Map;

/** A reclaimer whose guards have hazard pointers: it owns their fence, and reads their slots. */
abstract class PointerReclaimer<G extends PointerGuard> extends BoundedReclaimer<G> {
  /** A scan of fewer nodes than this does not repay a system call. */
  private static final int SHORT_SCAN = 64;

  final Fence fence;

  PointerReclaimer(Settings settings, Fence fence) {
    super(settings, false);
    this.fence = fence;
  }

  @Override
  protected void addCounters(Map<String, Long> counters) {
    counters.put("asymmetric-fence", fence.canBeAsymmetric() ? 1L : 0L);
  }

  /**
   * Makes sure that a guard which has confirmed any node retired so far is seen to have it in a
   * slot. Returns false if the system refuses.
   */
  final boolean fenceForScan(PointerGuard scanner, long nodes) {
    VarHandle.fullFence();
    return fence.isFull() || isAlone(scanner) || fence.fenceReaders(nodes < SHORT_SCAN);
  }

  /**
   * Pairs with the CAS that borrows a guard. If that comes first, the guard is seen open here. If
   * this read comes first, the guard loads its links after the unlinks and cannot confirm the
   * nodes.
   */
  private boolean isAlone(PointerGuard scanner) {
    for (int i = guardCount() - 1; i >= 0; i--) {
      if (guard(i) != scanner && guard(i).announcement() != AbstractGuard.IDLE) {
        return false;
      }
    }
    return true;
  }

  final void readSlots(SortedLongs hazards) {
    hazards.clear();
    int guards = guardsToScan();
    for (int i = 0; i < guards; i++) {
      if (guard(i).announcement() != AbstractGuard.IDLE) {
        guard(i).slots.copyTo(hazards);
      }
    }
    hazards.sort();
  }
}
