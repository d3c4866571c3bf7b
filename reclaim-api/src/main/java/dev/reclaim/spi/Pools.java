package dev.reclaim.spi;

import dev.reclaim.internal.Monitor;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.IntFunction;

/**
 * A reclaimer's pools, from creation to release.
 *
 * <p>Closures are numbered. A guard notes the count when it is borrowed and may use the pools whose
 * closure came later, so its rights never change in the middle of an operation. A closed pool is
 * released once the guards that were open at its closure have returned. The lock orders only
 * creating and closing; no operation and no guard ever takes it.
 */
final class Pools {
  /** The closure of an open pool, and the count of closures once the reclaimer is closed. */
  static final long NEVER = Long.MAX_VALUE;

  private static final AtomicReferenceFieldUpdater<Pools, Ledger> LEDGER =
      AtomicReferenceFieldUpdater.newUpdater(Pools.class, Ledger.class, "ledger");

  private final GuardTable table;
  private volatile Ledger ledger = new Ledger(List.of(), Tally.ZERO);
  private volatile long closures;

  Pools(GuardTable table) {
    this.table = table;
  }

  long closures() {
    return closures;
  }

  boolean allClosed() {
    return closures == NEVER;
  }

  List<SlabPool> mapped() {
    return ledger.mapped();
  }

  Tally tally() {
    Ledger now = ledger;
    return now.mapped().stream().map(SlabPool::tally).reduce(now.released(), Tally::plus);
  }

  /** Adds the pool that the factory makes for the lowest unused id. */
  synchronized SlabPool add(IntFunction<SlabPool> factory) {
    BitSet ids = new BitSet();
    ledger.mapped().forEach(pool -> ids.set(pool.id));
    SlabPool pool = factory.apply(ids.nextClearBit(0));
    if (allClosed()) {
      throw pool.reclaimer.closed();
    }
    LEDGER.updateAndGet(this, now -> now.with(pool));
    return pool;
  }

  /** Closes the pools that are open, and runs the teardown if all of them were. */
  void close(List<SlabPool> pools, Runnable teardown) {
    List<SlabPool> closed = markClosed(pools, false);
    if (!closed.isEmpty()) {
      Runnable work = closed.size() == pools.size() ? teardown : () -> {};
      table.afterOpenGuardsReturn(() -> release(closed, work, false));
    }
  }

  void closeAll() {
    List<SlabPool> closed;
    synchronized (this) {
      closed = markClosed(ledger.mapped(), true);
    }
    table.afterOpenGuardsReturn(() -> release(closed, () -> {}, true));
  }

  private synchronized List<SlabPool> markClosed(List<SlabPool> pools, boolean last) {
    List<SlabPool> open = pools.stream().filter(pool -> pool.closure == NEVER).toList();
    if (!allClosed()) {
      long closure = closures + 1;
      open.forEach(pool -> pool.closure = closure);
      closures = last ? NEVER : closure;
    }
    return open;
  }

  private void release(List<SlabPool> pools, Runnable teardown, boolean withReclaimer) {
    pools.forEach(SlabPool::beginTeardown);
    try {
      teardown.run();
    } finally {
      pools.forEach(SlabPool::endTeardown);
      try {
        if (Monitor.ON) {
          pools.forEach(pool -> Monitor.MONITOR.releasing(pool, withReclaimer));
        }
      } finally {
        pools.forEach(this::unmap);
      }
    }
  }

  private void unmap(SlabPool pool) {
    Tally last = pool.tally().released();
    pool.unmap();
    LEDGER.updateAndGet(this, now -> now.without(pool, last));
  }

  /** The pools that still have memory, and the final counts of those that do not. */
  private record Ledger(List<SlabPool> mapped, Tally released) {
    Ledger with(SlabPool pool) {
      List<SlabPool> more = new ArrayList<>(mapped);
      more.add(pool);
      return new Ledger(more, released);
    }

    Ledger without(SlabPool pool, Tally last) {
      return new Ledger(mapped.stream().filter(p -> p != pool).toList(), released.plus(last));
    }
  }
}
