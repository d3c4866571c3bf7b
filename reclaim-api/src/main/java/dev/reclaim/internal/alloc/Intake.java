package dev.reclaim.internal.alloc;

/** Takes a pool's nodes back, and counts them. No method needs the heap. */
public interface Intake {
  /** Counts a node as retired, and returns its cost in bytes. */
  int countRetired(long node);

  /** Frees a node that was counted as retired, here or elsewhere, and returns its cost. */
  int reclaim(long node);

  /** Frees a node that was never retired. */
  void discard(long node);

  /**
   * Tells whether so little is left in the pool that what was retired here lately should be
   * reclaimed soon. It says so once for those nodes.
   */
  boolean needsRelief();
}
