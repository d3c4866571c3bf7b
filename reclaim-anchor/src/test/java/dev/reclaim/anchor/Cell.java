package dev.reclaim.anchor;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import java.util.Objects;

/** One link to one node. Guards are not tied to threads, so one thread can play every part. */
final class Cell implements AutoCloseable {
  private static final int VALUE = 8;
  private static final long FREED = -1;

  final AnchorReclaimer reclaimer;
  final NodePool pool;
  final long link;
  long frees;

  /** Creates a cell under a reclaimer with every setting at its minimum. */
  Cell() {
    this(Reclaimer.builder(new AnchorScheme()).minimal().build());
  }

  Cell(Reclaimer reclaimer) {
    this.reclaimer = (AnchorReclaimer) reclaimer;
    pool = reclaimer.pool("cell", 16, 1 << 20).onFree(this::spoil).build();
    link = pool.newRoot(8);
  }

  private void spoil(long node) {
    Memory.setPlain(node + VALUE, FREED);
    frees++;
  }

  static long valueOf(long node) {
    return Memory.getPlain(node + VALUE);
  }

  /** Returns a node that is not linked yet. */
  long allocate(long value) {
    try (Guard guard = pool.enter()) {
      long node = guard.allocate(pool);
      Memory.setPlain(node + VALUE, value);
      return node;
    }
  }

  void retire(long node) {
    try (Guard guard = pool.enter()) {
      guard.retire(pool, node);
    }
  }

  /** Links a new node and returns the old one, not yet retired. */
  long swap(long value) {
    long old = Memory.getVolatile(link);
    Memory.setVolatile(link, allocate(value));
    return old;
  }

  void set(long value) {
    long old = swap(value);
    if (old != Ref.NULL) {
      retire(old);
    }
  }

  /** Replaces the node often enough for any open guard to be suspected, and frees what it can. */
  void churn() {
    for (int i = 0; i < 20; i++) {
      set(0);
    }
    reclaimer.flush();
  }

  long pending() {
    return reclaimer.stats().pending();
  }

  long counter(String name) {
    return Objects.requireNonNull(reclaimer.stats().counters().get(name));
  }

  @Override
  public void close() {
    reclaimer.close();
  }
}
