package dev.reclaim.internal.alloc;

import dev.reclaim.internal.Padded;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/** How full the slabs of one size are, in nodes. The counts steer policy and need not be exact. */
final class Occupancy extends Padded {
  private static final AtomicLongFieldUpdater<Occupancy> TAKEN =
      AtomicLongFieldUpdater.newUpdater(Occupancy.class, "taken");

  /** Nodes that are in use or in a cache. Every transfer writes it, hence the padding. */
  private volatile long taken;

  @SuppressWarnings("unused")
  private long q1, q2, q3, q4, q5, q6, q7;

  /** Nodes, free or not, of the spans that have been used since they were mapped or purged. */
  final AtomicLong resident = new AtomicLong();

  /** Nodes of the spans that have been purged and not used since. */
  final AtomicLong purged = new AtomicLong();

  /** Runs when the last node of a span comes back. */
  final Runnable onEmptySpan;

  Occupancy(Runnable onEmptySpan) {
    this.onEmptySpan = onEmptySpan;
  }

  long taken() {
    return taken;
  }

  /** Counts nodes as taken, or if the number is negative as given back, and returns the total. */
  long addTaken(int nodes) {
    return TAKEN.addAndGet(this, nodes);
  }
}
