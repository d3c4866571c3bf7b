package dev.reclaim.internal.closing;

import dev.reclaim.internal.alloc.AllocatorContext;
import dev.reclaim.internal.alloc.Tally;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.LongFunction;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A reclaimer's pools, from creation to release. Adding and removing one take constant time.
 *
 * <p>Closures are numbered. Whoever is about to use pools notes {@link #closures} first, and may
 * then use those whose closure came later. So its rights never change in the middle of its work.
 *
 * <p>The lock orders creating, closing and counting. Nothing that an operation calls takes it: a
 * released pool is only put on a stack, and is unlisted by the next thread that has the lock.
 */
public final class PoolRegistry {
  /** The closure of an open pool, and the count of closures once all pools are closed for good. */
  public static final long NEVER = Long.MAX_VALUE;

  /** What the pools' allocators share. */
  public final AllocatorContext context;

  private final AtomicReference<@Nullable RegisteredPool> released = new AtomicReference<>();
  private final IntArrayList vacantIds = new IntArrayList();
  private volatile long closures;
  private volatile @Nullable RegisteredPool oldest;
  private @Nullable RegisteredPool newest;

  @SuppressWarnings("VolatileArrayField") // A reader got its key after the element was written.
  private volatile @Nullable RegisteredPool[] byId = new RegisteredPool[4];

  private int ids;
  private long serial;

  /** The final counts of the pools that are no longer listed. */
  private Tally unlisted = Tally.ZERO;

  /** Creates an empty registry. */
  public PoolRegistry(AllocatorContext context) {
    this.context = context;
  }

  /** Returns the number of closures so far, or {@link #NEVER}; a volatile read. */
  public long closures() {
    return closures;
  }

  /** Adds the pool that the factory makes for a new key; returns null after {@link #closeAll}. */
  public synchronized <P extends RegisteredPool> @Nullable P add(LongFunction<P> factory) {
    if (closures == NEVER) {
      return null;
    }
    unlistReleased();
    int id = vacantIds.isEmpty() ? ids : vacantIds.getInt(vacantIds.size() - 1);
    if (id == byId.length) {
      byId = Arrays.copyOf(byId, 2 * id);
    }
    P pool = factory.apply(++serial << Integer.SIZE | id);
    if (id == ids) {
      ids++;
    } else {
      vacantIds.removeAt(vacantIds.size() - 1);
    }
    byId[id] = pool;
    append(pool);
    return pool;
  }

  private void append(RegisteredPool pool) {
    pool.previous = newest;
    if (newest == null) {
      oldest = pool;
    } else {
      newest.next = pool;
    }
    newest = pool;
  }

  /** Makes a pool that belongs to no registry count as closed for everyone. */
  public static <P extends RegisteredPool> P closedFromTheStart(P pool) {
    pool.closure = 0;
    return pool;
  }

  /** Returns the pool with this key, or null if it has been released. Takes no lock. */
  public @Nullable RegisteredPool find(long key) {
    RegisteredPool pool = byId[(int) key];
    return pool != null && pool.key == key ? pool : null;
  }

  /**
   * Closes those of the pools that are open and puts them in the closure, along with the teardown
   * if all of them were. Returns false if none was.
   */
  public synchronized boolean close(
      List<? extends RegisteredPool> pools, Runnable teardown, Closure closure) {
    int closed = 0;
    for (int i = pools.size() - 1; i >= 0; i--) {
      closed += close(pools.get(i), closure) ? 1 : 0;
    }
    if (closed > 0) {
      closure.teardown = closed == pools.size() ? teardown : null;
      closures = closures + 1;
    }
    return closed > 0;
  }

  /** Puts every open pool in the closure and refuses new ones. Returns false the second time. */
  public synchronized boolean closeAll(Closure closure) {
    if (closures == NEVER) {
      return false;
    }
    for (RegisteredPool pool = newest; pool != null; pool = pool.previous) {
      close(pool, closure);
    }
    closure.last = true;
    closures = NEVER;
    return true;
  }

  private boolean close(RegisteredPool pool, Closure closure) {
    if (pool.closure != NEVER) {
      return false;
    }
    pool.nextInClosure = closure.first;
    closure.first = pool;
    pool.closure = closures + 1;
    return true;
  }

  void noteReleased(RegisteredPool pool) {
    RegisteredPool top;
    do {
      top = released.get();
      pool.nextReleased = top;
    } while (!released.compareAndSet(top, pool));
  }

  /** Shows the visitor each pool that has memory, oldest first, and returns the total ever. */
  public synchronized Tally tally(BiConsumer<RegisteredPool, Tally> visitor) {
    unlistReleased();
    Tally total = unlisted;
    for (RegisteredPool pool = oldest; pool != null; pool = pool.next) {
      Tally tally = pool.allocator.tally();
      visitor.accept(pool, tally);
      total = total.plus(tally);
    }
    return total;
  }

  /** Returns a tally of which only the pending nodes and bytes are complete. Takes no lock. */
  public Tally pending() {
    Tally total = Tally.ZERO;
    for (RegisteredPool pool = oldest; pool != null; pool = pool.next) {
      total = total.plus(pool.allocator.tally());
    }
    return total;
  }

  /** Pools come off the stack one by one, so that a full heap leaves the rest there. */
  private void unlistReleased() {
    for (RegisteredPool pool = released.get(); pool != null; pool = released.get()) {
      Tally total = unlisted.plus(pool.allocator.tally());
      vacantIds.ensureCapacity(vacantIds.size() + 1);
      if (released.compareAndSet(pool, pool.nextReleased)) {
        unlisted = total;
        unlink(pool);
        byId[pool.id] = null;
        vacantIds.addInt(pool.id);
      }
    }
  }

  /** A walk without the lock that is at this pool just now ends early. */
  private void unlink(RegisteredPool pool) {
    RegisteredPool next = pool.next;
    if (pool.previous == null) {
      oldest = next;
    } else {
      pool.previous.next = next;
    }
    if (next == null) {
      newest = pool.previous;
    } else {
      next.previous = pool.previous;
    }
    pool.next = null;
    pool.previous = null;
    pool.nextReleased = null;
  }
}
