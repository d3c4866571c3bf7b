package dev.reclaim.hazard;

import java.lang.invoke.VarHandle;
import java.util.Map;

/**
 * Orders a reader's store to a slot before its next load, and a scan's unlinks before its loads of
 * the slots. If the reader's store comes first, the scan sees it and keeps the node. If the scan
 * comes first, the node is already unlinked and the reader's re-read finds that out.
 */
enum Fence {
  /** Both sides pay a full fence. */
  FULL,

  /**
   * Readers pay nothing, and a scan makes every running thread execute a full fence. The reader's
   * store and load need only stay in program order, which opaque and stronger accesses do: the
   * fence then falls before the store, between the two or after the load, and each case is one of
   * the two above.
   */
  ASYMMETRIC;

  static Fence cheapest() {
    return Membarrier.AVAILABLE ? ASYMMETRIC : FULL;
  }

  void afterPublishing() {
    if (this == FULL) {
      VarHandle.fullFence();
    }
  }

  /** Returns false if the fence was refused, in which case the slots cannot be trusted. */
  boolean beforeScan() {
    VarHandle.fullFence();
    return this == FULL || Membarrier.fenceAllThreads();
  }

  void addTo(Map<String, Long> counters) {
    counters.put("asymmetric-fence", this == ASYMMETRIC ? 1L : 0L);
  }
}
