package dev.reclaim.hazard;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import java.util.Objects;

/** Links to nodes. Guards are not tied to threads, so one thread can play every part. */
final class Table implements AutoCloseable {
  private static final int STATE = 8;
  private static final long INTACT = 1;
  private static final long FREED = 2;

  final Reclaimer reclaimer;
  final NodePool pool;
  final int size;
  long frees;

  private final long links;

  Table(Reclaimer reclaimer, int size) {
    this.reclaimer = reclaimer;
    this.size = size;
    pool = reclaimer.pool("table", 16, 1 << 22).onFree(this::spoil).build();
    links = pool.newRoot(8 * size);
    replaceAll();
  }

  private void spoil(long node) {
    Memory.setPlain(node + STATE, FREED);
    frees++;
  }

  long link(int index) {
    return links + 8L * index;
  }

  /** Tells whether the node has been neither freed nor linked at this index again. */
  boolean isRetiredAndIntact(long node, int index) {
    return Memory.getPlain(node + STATE) == INTACT && Memory.getVolatile(link(index)) != node;
  }

  void replace(Guard guard, int index) {
    long old = Memory.getVolatile(link(index));
    long node = guard.allocate(pool);
    Memory.setPlain(node + STATE, INTACT);
    Memory.setVolatile(link(index), node);
    if (old != Ref.NULL) {
      guard.retire(pool, old);
    }
  }

  void replace(int index) {
    try (Guard guard = pool.enter()) {
      replace(guard, index);
    }
  }

  void replaceAll() {
    for (int index = 0; index < size; index++) {
      replace(index);
    }
  }

  long pending() {
    return reclaimer.stats().pending();
  }

  long bound(long liveNodes) {
    return reclaimer.unreclaimedBound(liveNodes).orElseThrow();
  }

  long counter(String name) {
    return Objects.requireNonNull(reclaimer.stats().counters().get(name));
  }

  @Override
  public void close() {
    reclaimer.close();
  }
}
