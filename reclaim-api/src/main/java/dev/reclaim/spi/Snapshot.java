package dev.reclaim.spi;

import dev.reclaim.Stats;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The one implementation of {@link Stats}. */
record Snapshot(
    long allocated,
    long retired,
    long freed,
    long pending,
    long inUse,
    long abandoned,
    long bytesInUse,
    long bytesMapped,
    int guards,
    int openGuards,
    Optional<Thread> oldestGuardThread,
    Map<String, Long> counters,
    List<Stats.Pool> pools)
    implements Stats {

  static Stats of(AbstractReclaimer<?> reclaimer) {
    Tally tally = reclaimer.pools.tally();
    Map<String, Long> counters = new TreeMap<>();
    reclaimer.addCounters(counters);
    // A node can be counted in by one guard and out by another, so a racing sum can dip below zero.
    return new Snapshot(
        tally.allocated(),
        tally.retired(),
        tally.freed(),
        Math.max(0, tally.pending()),
        Math.max(0, tally.allocated() - tally.freed()),
        tally.abandoned(),
        Math.max(0, tally.bytesInUse()),
        tally.bytesMapped(),
        reclaimer.guardCount(),
        reclaimer.table.openCount(),
        Optional.ofNullable(reclaimer.table.oldestOpen(null)).map(AbstractGuard::borrower),
        Collections.unmodifiableMap(counters),
        reclaimer.pools.mapped().stream().map(PoolSnapshot::of).toList());
  }

  private record PoolSnapshot(String name, long capacity, long inUse, long pending)
      implements Stats.Pool {
    static Stats.Pool of(SlabPool pool) {
      Tally tally = pool.tally();
      return new PoolSnapshot(
          pool.name(),
          pool.capacity(),
          Math.max(0, tally.allocated() - tally.freed()),
          Math.max(0, tally.pending()));
    }
  }
}
