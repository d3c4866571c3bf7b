package dev.reclaim.spi;

import dev.reclaim.internal.alloc.Cache;
import dev.reclaim.internal.closing.PoolRegistry;
import org.jspecify.annotations.Nullable;

/**
 * Collections that involve more than one guard. It works on another guard by borrowing it while it
 * is idle, so it never waits and never disturbs an operation. Thread-safe.
 */
final class Collector {
  /** A guard that has not collected for this many ticks of the clock has fallen out of use. */
  private static final long NEGLECT_TICKS = 16;

  private final AbstractReclaimer<?> reclaimer;
  private final GuardTable table;

  Collector(AbstractReclaimer<?> reclaimer) {
    this.reclaimer = reclaimer;
    table = reclaimer.table;
  }

  /** Flushes each idle guard and the caller's own if it has one, and gives back empty spans. */
  void flush(@Nullable AbstractGuard own) {
    table.recoverFromDeadThreads();
    tickTwice();
    if (own != null) {
      own.chores.flush();
    }
    flushIdleGuards();
    if (own != null) {
      own.chores.trimAll();
    } else if (reclaimer.pools.context.trimmer.hasCandidates()) {
      try (AbstractGuard guard = reclaimer.borrowUnlessClosed(Family.COMMON)) {
        if (guard != null) {
          guard.chores.trimAll();
        }
      }
    }
  }

  /** Moves the clock on twice, because an epoch's garbage can be freed only two epochs later. */
  void tickTwice() {
    reclaimer.tick();
    reclaimer.tick();
  }

  /** Returns the number of nodes freed. */
  long flushIdleGuards() {
    long freed = 0;
    for (AbstractGuard guard : table.guards()) {
      freed += flushIfIdle(guard);
    }
    return freed;
  }

  /** Returns the number of nodes freed. */
  long flushIfIdle(AbstractGuard guard) {
    if (!borrowIfIdle(guard)) {
      return 0;
    }
    try (guard) {
      long before = guard.backlog.freed;
      guard.chores.flush();
      return guard.backlog.freed - before;
    }
  }

  /**
   * Collects once for a guard that has garbage and has not collected lately. When a stall or a
   * burst of threads ends, some guards fall out of use, and their backlog must drain all the same.
   */
  void helpNeglectedGuard() {
    AbstractGuard[] guards = table.guards();
    long now = reclaimer.clock();
    for (int i = 0; i < guards.length; i++) {
      AbstractGuard guard = guards[(int) ((now + i) % guards.length)];
      Backlog backlog = guard.backlog;
      if (backlog.nodes > 0 && backlog.lastCollected < now - NEGLECT_TICKS && borrowIfIdle(guard)) {
        try (guard) {
          long lastCollected = backlog.lastCollected;
          if (collectOnce(guard) > 0) {
            backlog.lastCollected = lastCollected; // It stays neglected until it is drained.
          }
        }
        return;
      }
    }
  }

  /**
   * Refills a cache whose pool has nothing to give, or throws. It collects in rounds and stops at
   * the first success, so the allocation that ends a long stall does not pay for all of its
   * garbage.
   */
  void makeRoom(AbstractGuard own, Cache cache, int sizeClass, boolean fromReserve) {
    ManagedPool pool = (ManagedPool) cache.allocator.owner;
    // Other threads may keep adding garbage, so the rounds end with what there is now.
    long left = table.backlog();
    long freed;
    do {
      tickTwice();
      freed = collectOnce(own);
      if (refill(cache, sizeClass, fromReserve)) {
        return;
      }
      for (AbstractGuard guard : table.guards()) {
        freed += guard == own ? 0 : surrenderIfIdle(guard, pool);
        if (cache.refill(sizeClass, fromReserve)) {
          return;
        }
      }
      left -= freed;
    } while (freed > 0 && left > 0);
    flush(own);
    if (!cache.refill(sizeClass, fromReserve)) {
      AbstractGuard oldest = table.oldestOpen(own);
      Thread holder = oldest == null ? Thread.currentThread() : oldest.borrower();
      throw pool.exhausted(pool.allocator.costOf(sizeClass), cache.wasRefused(), holder);
    }
  }

  /** The cache's blocks of other sizes may be what is taking up the budget. */
  private static boolean refill(Cache cache, int sizeClass, boolean fromReserve) {
    if (cache.isEmpty(sizeClass)) {
      cache.drain();
    }
    return cache.refill(sizeClass, fromReserve);
  }

  /** Collects once for a guard and empties its cache of the pool; returns the nodes freed. */
  private long surrenderIfIdle(AbstractGuard guard, ManagedPool pool) {
    if (!borrowIfIdle(guard)) {
      return 0;
    }
    try (guard) {
      long freed = collectOnce(guard);
      Cache cache = guard.caches.find(pool);
      if (cache != null) {
        cache.drain(); // The caller's guard keeps the pool mapped.
      }
      return freed;
    }
  }

  private static long collectOnce(AbstractGuard guard) {
    long before = guard.backlog.freed;
    guard.chores.collect(false);
    return guard.backlog.freed - before;
  }

  /** Takes a guard that is set aside for the agent too, in case the agent never comes. */
  private boolean borrowIfIdle(AbstractGuard guard) {
    long time = reclaimer.timeToAnnounce();
    if (!guard.tryBorrow(Loan.OPEN, Family.COMMON, time, Thread.currentThread())) {
      return false;
    }
    if (guard.loan.admission == PoolRegistry.NEVER) {
      guard.loan.end(0);
      return false;
    }
    try {
      guard.chores.excuse();
    } catch (StackOverflowError e) {
      guard.close();
      throw e;
    }
    return true;
  }
}
