package dev.reclaim.internal.alloc;

import java.util.concurrent.atomic.AtomicLong;

/** How full the slabs of one size are, in nodes. The counts steer policy and need not be exact. */
final class Occupancy {
  /** Nodes that are in use or in a cache. */
  final AtomicLong taken = new AtomicLong();

  /** Nodes, free or not, of the spans that have been used since they were mapped or purged. */
  final AtomicLong resident = new AtomicLong();

  /** Nodes of the spans that have been purged and not used since. */
  final AtomicLong purged = new AtomicLong();

  /** Runs when the last node of a span comes back. */
  final Runnable onEmptySpan;

  Occupancy(Runnable onEmptySpan) {
    this.onEmptySpan = onEmptySpan;
  }
}
