package dev.reclaim.spi;

import dev.reclaim.BlockPool;
import dev.reclaim.NodePool;
import dev.reclaim.Stats;
import dev.reclaim.internal.alloc.Tally;
import java.util.ArrayList;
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
    long pendingBytes,
    long bytesMapped,
    int guards,
    int openGuards,
    Optional<Thread> oldestGuardThread,
    Map<String, Long> counters,
    List<Stats.Pool> pools)
    implements Stats {

  static Stats of(AbstractReclaimer<?> reclaimer) {
    List<Stats.Pool> pools = new ArrayList<>();
    Tally tally = reclaimer.pools.tally((pool, own) -> pools.add(PoolSnapshot.of(pool, own)));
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
        Math.max(0, tally.pendingBytes()),
        tally.bytesMapped(),
        reclaimer.guardCount(),
        reclaimer.table.openCount(),
        Optional.ofNullable(reclaimer.table.oldestOpen(null)).map(AbstractGuard::borrower),
        Collections.unmodifiableMap(counters),
        List.copyOf(pools));
  }

  private record PoolSnapshot(
      String name, long capacity, long inUse, long pending, long bytesInUse, long pendingBytes)
      implements Stats.Pool {
    static Stats.Pool of(NodePool pool, Tally tally) {
      boolean inBytes = pool instanceof BlockPool;
      return new PoolSnapshot(
          pool.name(),
          pool.capacity(),
          Math.max(0, inBytes ? tally.bytesInUse() : tally.allocated() - tally.freed()),
          Math.max(0, inBytes ? tally.pendingBytes() : tally.pending()),
          Math.max(0, tally.bytesInUse()),
          Math.max(0, tally.pendingBytes()));
    }
  }
}
