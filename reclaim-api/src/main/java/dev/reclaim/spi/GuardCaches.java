package dev.reclaim.spi;

import dev.reclaim.internal.alloc.Cache;
import dev.reclaim.internal.alloc.Intake;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One guard's cache for each pool that it has used, by the pool's id. Not thread-safe. */
final class GuardCaches {
  private @Nullable Cache[] caches = new Cache[0];

  /** Returns the cache for the pool, or null if none has been made. */
  @Nullable Cache find(ManagedPool pool) {
    Cache cache = pool.id < caches.length ? caches[pool.id] : null;
    return cache != null && cache.allocator == pool.allocator ? cache : null;
  }

  Cache of(ManagedPool pool) {
    Cache cache = find(pool);
    return cache != null ? cache : create(pool);
  }

  /** Returns a way to give nodes back to the pool, even if the heap is full. */
  Intake intakeOf(ManagedPool pool) {
    Cache cache = find(pool);
    return cache != null ? cache : createOrShare(pool);
  }

  private Intake createOrShare(ManagedPool pool) {
    try {
      return create(pool);
    } catch (OutOfMemoryError e) {
      return pool.allocator.sharedIntake();
    }
  }

  private Cache create(ManagedPool pool) {
    if (pool.id >= caches.length) {
      caches = Arrays.copyOf(caches, Math.max(2 * caches.length, pool.id + 1));
    }
    Cache cache = pool.allocator.newCache();
    caches[pool.id] = cache; // May replace the cache of a released pool that had this id.
    return cache;
  }

  /** Returns the cached nodes of every pool that the guard can use. */
  void drain(AbstractGuard guard) {
    for (Cache cache : caches) {
      if (cache != null && cache.hasNodes() && guard.canUse(cache.allocator.owner)) {
        cache.drain();
      }
    }
  }
}
