package dev.reclaim.spi;

import dev.reclaim.Stats;
import java.util.Collections;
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
    Map<String, Long> counters)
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
        Collections.unmodifiableMap(counters));
  }
}
