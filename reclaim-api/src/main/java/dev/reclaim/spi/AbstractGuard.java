package dev.reclaim.spi;

import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Ref;
import java.util.Arrays;
import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

/**
 * Everything about a guard that does not depend on its scheme. A scheme adds {@link #protect},
 * {@link #hold}, {@link #mustConfirm} and {@link #collect}.
 *
 * <p>A guard has one borrower at a time, and each borrowing happens after the previous return, so
 * plain fields will do for whatever only the borrower uses. Other threads may call {@link
 * #announcement}, {@link #compareAndAnnounce} and {@link #borrower}.
 *
 * <p>{@link #hold} must protect whichever node is at the address when the caller confirms it, even
 * one that was allocated after the call.
 */
public abstract class AbstractGuard implements Guard {
  /** The {@linkplain #announcement announcement} of a guard that nobody has borrowed. */
  public static final long IDLE = -1;

  final Lease lease = new Lease();

  private final AbstractReclaimer<?> reclaimer;
  private final RetireList retired = new RetireList();
  private @Nullable NodeCache[] caches = new NodeCache[0];
  private @Nullable Object[] locals = new Object[0];
  private @Nullable Thread borrower;

  /** Whether this borrower has met a pool that is nearly exhausted. */
  private boolean pressed;

  /** Creates an idle guard. */
  protected AbstractGuard(AbstractReclaimer<?> reclaimer) {
    this.reclaimer = reclaimer;
  }

  /**
   * Frees nodes of {@link #retired} that no guard can reach, this one included. Called after every
   * {@linkplain AbstractReclaimer#retireThreshold threshold} of retires. It must not wait, and its
   * work should not grow with the backlog.
   */
  protected abstract void collect();

  /** Like {@link #collect}, for a flush: it frees all that it can, however long that takes. */
  protected void collectAll() {
    collect();
  }

  /** Gives up whatever the slots protect. Called on close and on refresh, while still open. */
  protected void clearSlots() {}

  /** Returns the stamp for a node that is being allocated, if the reclaimer stamps births. */
  protected long birthTime() {
    return reclaimer.clock();
  }

  /** Returns the stamp for a node that is being retired. */
  protected long retirementTime() {
    return reclaimer.clock();
  }

  /** Returns the stamp of a node that this thread may touch, if the reclaimer stamps births. */
  protected final long birthOf(long node) {
    return UnsafeApi.getLong(node - SlabPool.HEADER_BYTES);
  }

  /** Returns the nodes retired through this guard that the scheme has not taken out yet. */
  protected final RetireList retired() {
    return retired;
  }

  /** Takes the oldest node out of a list and frees it. */
  protected final void freeOldest(RetireList list) {
    NodePool pool = list.oldestPool();
    long node = list.oldestNode();
    list.removeOldest();
    free(pool, node);
  }

  /** Frees a node that was retired through any guard of this reclaimer, and that none can reach. */
  protected final void free(NodePool pool, long node) {
    lease.backlog--;
    if (canUse(pool)) {
      cacheOf((SlabPool) pool).reclaim(node);
    }
  }

  /**
   * Tells whether the pool was still open when this guard was borrowed. If not, its nodes must not
   * be touched and their addresses may be in use elsewhere. They can be dropped: the pool accounts
   * for them when it is released.
   */
  protected final boolean canUse(NodePool pool) {
    return lease.admission < ((SlabPool) pool).closure;
  }

  /**
   * Returns the time that this guard announced, or {@link #IDLE}; a volatile read. The borrower
   * read the clock before announcing, so the time may be old on arrival.
   */
  public final long announcement() {
    return lease.announcement();
  }

  /** Makes an open guard announce another time, if its announcement is {@code expected}. */
  public final boolean compareAndAnnounce(long expected, long time) {
    return lease.compareAndAnnounce(expected, time);
  }

  /** Returns the last thread to borrow this guard, for reports only: it may be out of date. */
  public final @Nullable Thread borrower() {
    return borrower;
  }

  @Override
  public final long allocate(NodePool pool) {
    return allocate(cacheOf(usable(pool)), false);
  }

  @Override
  public final long allocateFromReserve(NodePool pool) {
    return allocate(cacheOf(usable(pool)), true);
  }

  private long allocate(NodeCache cache, boolean fromReserve) {
    if (cache.isEmpty()) {
      OutOfLine.run(
          fromReserve ? AbstractGuard::refillFromReserve : AbstractGuard::refill, this, cache);
    }
    long node = cache.take();
    if (reclaimer.stampsBirths) {
      UnsafeApi.putLong(node - SlabPool.HEADER_BYTES, birthTime());
    }
    return node;
  }

  private void refill(NodeCache cache) {
    refill(cache, false);
  }

  private void refillFromReserve(NodeCache cache) {
    refill(cache, true);
  }

  private void refill(NodeCache cache, boolean fromReserve) {
    boolean refilled = cache.refill(fromReserve);
    notePressure(cache.pool);
    if (!refilled) {
      reclaimer.flush(this);
      if (!cache.refill(fromReserve)) {
        throw exhausted(cache.pool);
      }
    }
  }

  private PoolExhaustedException exhausted(SlabPool pool) {
    AbstractGuard oldest = reclaimer.table.oldestOpen(this);
    return pool.exhausted(oldest == null ? Thread.currentThread() : oldest.borrower);
  }

  @Override
  public final void discard(NodePool pool, long node) {
    cacheOf(usable(pool)).free(checked(node));
  }

  @Override
  public final void retire(NodePool pool, long node) {
    SlabPool slabPool = usable(pool);
    checked(node);
    // The clock is read after the unlink, both volatile: a guard that announces a later time does
    // so after the unlink, and cannot find the node.
    retired.add(pool, node, reclaimer.stampsBirths ? birthOf(node) : 0, retirementTime());
    cacheOf(slabPool).countRetire();
    lease.backlog++;
    notePressure(slabPool);
    if (++lease.retiresSinceCollect >= reclaimer.retireThreshold()) {
      lease.retiresSinceCollect = 0;
      OutOfLine.run(AbstractReclaimer::collectAtThreshold, reclaimer, this);
    }
  }

  @Override
  public final void require(NodePool pool) {
    usable(pool);
  }

  @Override
  @SuppressWarnings("unchecked") // Only the local itself fills the place at its index.
  public final <T> T local(GuardLocal<T> local) {
    int index = local.index();
    Object value = index < locals.length ? locals[index] : null;
    return value != null ? (T) value : createLocal(local);
  }

  private <T> T createLocal(GuardLocal<T> local) {
    T value = local.create();
    locals = Arrays.copyOf(locals, Math.max(locals.length, local.index() + 1));
    locals[local.index()] = value;
    return value;
  }

  @Override
  public final void refresh() {
    requireBorrowed();
    clearSlots();
    lease.announce(reclaimer.timeToAnnounce());
    if (pressed) {
      relievePressure();
    }
  }

  @Override
  public final void flush() {
    requireBorrowed();
    reclaimer.flush(this);
  }

  @Override
  public final void close() {
    requireBorrowed();
    if (pressed) {
      refresh();
    }
    giveBack();
  }

  /** Completes a borrowing, after the CAS; returns false if the reclaimer is closed. */
  final boolean admit() {
    Thread current = Thread.currentThread();
    if (borrower != current) { // Seldom true, which spares the collector's write barrier.
      borrower = current;
    }
    // Pairs with Pools.close. If the CAS came first, the closer sees this guard open and waits for
    // it. If the closure came first, this read sees it and the closed pools are refused.
    lease.admission = reclaimer.pools.closures();
    return lease.admission != Pools.NEVER;
  }

  final void giveBack() {
    clearSlots();
    lease.end();
  }

  final void flushOwn() {
    collectAll();
    for (NodeCache cache : caches) {
      if (cache != null && canUse(cache.pool)) {
        cache.drain();
      }
    }
  }

  private void notePressure(SlabPool pool) {
    if (pool.depot.isLow()) {
      pressed = true;
    }
  }

  /**
   * Collects after each operation on a pool that is nearly exhausted. A thread that finds it empty
   * could not do so for this guard, which is mostly open if it is busy. And the clock must move
   * between operations, because an open guard holds back what was retired at its own time.
   */
  private void relievePressure() {
    pressed = false;
    reclaimer.tick();
    lease.announce(reclaimer.timeToAnnounce());
    collect();
  }

  private void requireBorrowed() {
    if (lease.admission == Pools.NEVER || borrower != Thread.currentThread()) {
      throw new IllegalStateException("The guard is closed, or another thread has borrowed it");
    }
  }

  private SlabPool usable(NodePool pool) {
    if (pool instanceof SlabPool slabPool && slabPool.reclaimer == reclaimer && canUse(slabPool)) {
      return slabPool;
    }
    throw refusal(pool);
  }

  private RuntimeException refusal(NodePool pool) {
    requireBorrowed();
    return pool instanceof SlabPool slabPool && slabPool.reclaimer == reclaimer
        ? slabPool.closed()
        : new IllegalArgumentException(
            "Pool '" + pool.name() + "' and this guard belong to different reclaimers");
  }

  private static long checked(long node) {
    if (node == Ref.NULL || (node & Ref.MARKS) != 0) {
      throw new IllegalArgumentException(
          "0x" + Long.toHexString(node) + " is not a node's address: it is null or has marks");
    }
    return node;
  }

  private NodeCache cacheOf(SlabPool pool) {
    NodeCache cache = pool.id < caches.length ? caches[pool.id] : null;
    return cache != null && cache.pool == pool ? cache : createCache(pool);
  }

  private NodeCache createCache(SlabPool pool) {
    NodeCache cache = pool.newCache();
    caches = Arrays.copyOf(caches, Math.max(caches.length, pool.id + 1));
    caches[pool.id] = cache; // May replace the cache of a released pool that had this id.
    return cache;
  }
}
