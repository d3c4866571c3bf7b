package dev.reclaim.epoch;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;

/** Retires nodes, and counts their frees. One thread can play every part, with a guard for each. */
final class Garbage implements AutoCloseable {
  final Reclaimer reclaimer;
  final NodePool pool;
  long frees;

  private final long link;

  Garbage(Reclaimer reclaimer) {
    this.reclaimer = reclaimer;
    pool = reclaimer.pool("garbage", 8, 1 << 24).onFree(node -> frees++).build();
    link = pool.newRoot(8);
  }

  /** Borrows a guard and follows a link with it. */
  Guard reader() {
    Guard guard = pool.enter();
    guard.protect(0, link);
    return guard;
  }

  /** Retires each node in an operation of its own. */
  void retire(int nodes) {
    for (int i = 0; i < nodes; i++) {
      try (Guard guard = reader()) {
        guard.retire(pool, guard.allocate(pool));
      }
    }
  }

  long pending() {
    return reclaimer.stats().pending();
  }

  @Override
  public void close() {
    reclaimer.close();
  }
}
