package dev.reclaim.scenarios;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;

/** The smallest structure: one link to one node, which holds a value until it is freed. */
final class Cell implements AutoCloseable {
  static final long FREED = 0xdeadL;

  private static final int VALUE = 8;

  final Reclaimer reclaimer;
  final NodePool pool;
  final long link;
  volatile Runnable whenFreeing = () -> {};

  Cell(Reclaimer reclaimer, long capacity) {
    this.reclaimer = reclaimer;
    this.pool = reclaimer.pool("cell", 16, capacity).onFree(this::spoil).build();
    this.link = pool.newRoot(8);
  }

  private void spoil(long node) {
    Memory.setPlain(node + VALUE, FREED);
    whenFreeing.run();
  }

  static long valueOf(long node) {
    return Memory.getAcquire(node + VALUE);
  }

  /** Publishes a new node and retires the old one, under a guard of its own. */
  void set(long value) {
    try (Guard guard = pool.enter()) {
      set(guard, value);
    }
  }

  void set(Guard guard, long value) {
    long fresh = guard.allocate(pool);
    Memory.setPlain(fresh + VALUE, value);
    long old;
    do {
      old = Memory.getVolatile(link);
    } while (!Memory.compareAndSet(link, old, fresh));
    if (old != Ref.NULL) {
      guard.retire(pool, old);
    }
  }

  /** Replaces the node many times over, flushing as it goes. */
  void churn() {
    for (int i = 0; i < 200; i++) {
      set(-i);
      if (i % 20 == 0) {
        reclaimer.flush();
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
