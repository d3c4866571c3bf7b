package dev.reclaim.spi;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;
import dev.reclaim.NodePool;
import dev.reclaim.Ref;
import dev.reclaim.internal.Arguments;
import dev.reclaim.internal.OutOfLine;
import dev.reclaim.internal.alloc.Allocator;
import dev.reclaim.internal.alloc.Cache;
import dev.reclaim.internal.alloc.Intake;
import dev.reclaim.internal.alloc.PoolSpec;
import dev.reclaim.internal.closing.PoolRegistry;
import java.lang.invoke.VarHandle;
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

  final AbstractReclaimer<?> owner;
  final Loan loan = new Loan();
  final Backlog backlog = new Backlog();
  final GuardCaches caches = new GuardCaches();
  final Reach reach;
  final Chores chores;

  private final RetireList retired = new RetireList();
  private @Nullable Object[] locals = new Object[0];

  /** Whether an error ended the last turn, so that the slots may still be filled. */
  private boolean untidy;

  /** Creates an idle guard. */
  @SuppressWarnings("this-escape") // The chores only keep the reference.
  protected AbstractGuard(AbstractReclaimer<?> reclaimer) {
    owner = reclaimer;
    reach = new Reach(loan, reclaimer.pools);
    chores = new Chores(this);
  }

  /**
   * Frees nodes of {@link #retired} that no guard can reach, this one included. Called after every
   * {@linkplain AbstractReclaimer#retireThreshold threshold} of retires, and at other times. It
   * must not wait, and its work should not grow with the backlog. If it runs out of heap or stack
   * it is abandoned, so it must take a node out of one place before it frees it or puts it in
   * another.
   */
  protected abstract void collect();

  /** Like {@link #collect}, for a flush: it frees all that it can, however long that takes. */
  protected void collectAll() {
    collect();
  }

  /**
   * Gives up whatever the slots protect. Called on close and on refresh, while still open. If an
   * error cuts it short, the guard's next borrower calls it again.
   */
  protected void clearSlots() {}

  /** Returns the stamp for a node that is being allocated, if the reclaimer stamps births. */
  protected long birthTime() {
    return owner.clock();
  }

  /**
   * Called before {@link #birthTime} each time that this guard has allocated a {@linkplain
   * AbstractReclaimer#retireThreshold threshold} of nodes, if the reclaimer stamps births.
   */
  protected void allocatedThreshold() {}

  /** Returns the stamp for a node that is being retired. */
  protected long retirementTime() {
    return owner.clock();
  }

  /** Returns the stamp of a node that this thread may touch, if the reclaimer stamps births. */
  protected final long birthOf(long node) {
    return UnsafeApi.getLong(node - PoolSpec.STAMP_BYTES);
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
    backlog.nodes--;
    backlog.freed++;
    if (canUse(pool)) {
      caches.intakeOf((ManagedPool) pool).reclaim(node);
    }
  }

  /**
   * Tells whether this guard keeps the pool's memory mapped, at least until the present collection
   * ends. If not, the pool is closed: its nodes must not be touched and their addresses may be in
   * use elsewhere. They can be dropped, since the pool accounts for them when it is released.
   */
  protected final boolean canUse(NodePool pool) {
    ManagedPool managed = (ManagedPool) pool;
    return managed.family == loan.family
        ? managed.wasOpenAt(loan.admission)
        : reach.extendTo(managed, false);
  }

  /**
   * Returns the time that this guard announced, or {@link #IDLE}; a volatile read. The borrower
   * read the clock before announcing, so the time may be old on arrival.
   */
  public final long announcement() {
    return loan.announcement();
  }

  /** Makes an open guard announce another time, if its announcement is {@code expected}. */
  public final boolean compareAndAnnounce(long expected, long time) {
    return loan.compareAndAnnounce(expected, time);
  }

  /** Returns the last thread to borrow this guard, for reports only: it may be out of date. */
  public final @Nullable Thread borrower() {
    return loan.borrower;
  }

  @Override
  public final long allocate(NodePool pool) {
    return allocateNode(usable(pool), false);
  }

  @Override
  public final long allocateFromReserve(NodePool pool) {
    return allocateNode(usable(pool), true);
  }

  @Override
  public final long allocate(BlockPool pool, int length) {
    return allocateBlock(usable(pool), length, false);
  }

  @Override
  public final long allocateFromReserve(BlockPool pool, int length) {
    return allocateBlock(usable(pool), length, true);
  }

  private long allocateNode(ManagedPool pool, boolean fromReserve) {
    if (pool.nodeCost == 0) {
      throw new IllegalArgumentException(
          "Pool '" + pool.name() + "' holds blocks, so an allocation needs a length");
    }
    return take(pool, 0, pool.nodeCost, fromReserve);
  }

  private long allocateBlock(ManagedPool pool, int length, boolean fromReserve) {
    if (length < 0 || length > BlockPool.MAX_LENGTH) {
      String what = "length of a block of pool '" + pool.name() + "'";
      Arguments.checkRange(what, length, 0, BlockPool.MAX_LENGTH);
    }
    int sizeClass = Allocator.classOf(length);
    long block = take(pool, sizeClass, pool.allocator.costOf(sizeClass), fromReserve);
    pool.allocator.setLength(block, length);
    return block;
  }

  private long take(ManagedPool pool, int sizeClass, int cost, boolean fromReserve) {
    if (owner.stampsBirths) {
      countAllocation(cost); // First, because the scheme may free nodes, which can empty the cache.
    }
    Cache cache = caches.of(pool);
    if (cache.isEmpty(sizeClass)) {
      chores.refill(cache, sizeClass, fromReserve);
    }
    if (!owner.stampsBirths) {
      return cache.take(sizeClass, cost);
    }
    long birth = birthTime();
    long node = cache.take(sizeClass, cost);
    UnsafeApi.putLong(node - PoolSpec.STAMP_BYTES, birth);
    return node;
  }

  private void countAllocation(int cost) {
    backlog.allocatedWeight += Backlog.weightOf(cost);
    if (backlog.allocatedWeight >= owner.retireThreshold()) {
      backlog.allocatedWeight = 0;
      allocatedThreshold();
    }
  }

  @Override
  public final void discard(NodePool pool, long node) {
    caches.intakeOf(usable(pool)).discard(checked(node));
  }

  @Override
  public final void retire(NodePool pool, long node) {
    Intake intake = caches.intakeOf(usable(pool));
    int cost = intake.countRetired(checked(node));
    try {
      // The clock is read after the unlink, both volatile: a guard that announces a later time does
      // so after the unlink, and cannot find the node.
      retired.add(pool, node, owner.stampsBirths ? birthOf(node) : 0, retirementTime());
    } catch (OutOfMemoryError ignored) {
      // Heap and system are both full. The caller's operation has taken effect and must not fail,
      // so the node stays unreclaimed until its pool is released.
      return;
    }
    backlog.nodes++;
    backlog.retiredWeight += Backlog.weightOf(cost);
    if (intake.needsRelief()) {
      chores.requestRelief();
    }
    if (backlog.retiredWeight >= owner.batchThreshold()) {
      OutOfLine.run(Chores.AT_THRESHOLD, chores, this);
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
  public final void defer(Runnable action) {
    requireBorrowed();
    owner.defer(action);
  }

  @Override
  public final void refresh() {
    requireBorrowed();
    clearSlots();
    loan.announce(owner.timeToAnnounce());
    chores.afterRefresh();
  }

  @Override
  public final void flush() {
    requireBorrowed();
    owner.collector.flush(this);
  }

  /**
   * Borrows this guard unless one of the {@code obstacles} is set in its loan. If the reclaimer is
   * closed, the guard's admission says so and the caller must end the loan.
   */
  final boolean tryBorrow(long obstacles, int family, long time, Thread current) {
    Loan own = loan;
    if (!own.tryOpen(obstacles, family)) {
      return false;
    }
    try {
      own.announce(time);
      own.family = family;
      // Pairs with the fence in GracePeriod.start. If the CAS came first, the closer sees this
      // guard open and waits for it. If the closure came first, this read sees it and refuses its
      // pools.
      long admission = owner.pools.closures();
      if (own.borrower != current) { // Seldom true, which spares the collector's write barrier.
        changeBorrower(current, admission);
      }
      own.admission = admission;
      return true;
    } catch (Throwable e) {
      // No call here: the stack may have no room for one.
      own.admission = PoolRegistry.NEVER;
      own.borrower = null;
      own.state = (own.state & -Loan.TURN) + Loan.TURN;
      throw e;
    }
  }

  private void changeBorrower(Thread current, long admission) {
    if (untidy && admission == PoolRegistry.NEVER) {
      return; // The reclaimer is closed, so the scheme must not run.
    }
    loan.borrower = current;
    VarHandle.storeStoreFence(); // Whoever sees the admission sees the name.
    if (untidy) {
      loan.admission = admission;
      clearSlots();
      untidy = false;
    }
  }

  // Returns the guard whatever happens. Running out of heap or stack on the way is no concern of
  // the caller, whose operation is complete.
  @Override
  public final void close() {
    Loan own = loan;
    long state = own.state;
    boolean admitted = own.admission != PoolRegistry.NEVER;
    try {
      if (admitted && own.borrower == Thread.currentThread()) {
        clearSlots();
        if (chores.areDue(state)) {
          OutOfLine.run(Chores.AT_RETURN, chores, this);
        } else {
          own.end(0);
        }
        return;
      }
    } catch (Throwable e) {
      // No call before the store: the stack may have no room for one.
      if (admitted && (own.state & -Loan.TURN) == (state & -Loan.TURN)) {
        untidy = true;
        own.admission = PoolRegistry.NEVER;
        own.borrower = null; // Sends the next borrower through changeBorrower.
        own.state = (state & -Loan.TURN) + Loan.TURN;
      }
      if (e instanceof StackOverflowError || e instanceof OutOfMemoryError) {
        return;
      }
      own.redeemTickets();
      throw e;
    }
    throw notBorrowed();
  }

  private void requireBorrowed() {
    if (loan.admission == PoolRegistry.NEVER || loan.borrower != Thread.currentThread()) {
      throw notBorrowed();
    }
  }

  private static IllegalStateException notBorrowed() {
    return new IllegalStateException("The guard is closed, or another thread has borrowed it");
  }

  private ManagedPool usable(NodePool pool) {
    if (pool instanceof ManagedPool managed
        && managed.reclaimer == owner
        && managed.family == loan.family
        && managed.wasOpenAt(loan.admission)) {
      return managed;
    }
    return usableOutsideFamily(pool);
  }

  private ManagedPool usableOutsideFamily(NodePool pool) {
    requireBorrowed();
    if (!(pool instanceof ManagedPool managed) || managed.reclaimer != owner) {
      throw new IllegalArgumentException(
          "Pool '" + pool.name() + "' and this guard belong to different reclaimers");
    }
    if (managed.family == loan.family || !reach.extendTo(managed, true)) {
      throw managed.closed();
    }
    return managed;
  }

  private static long checked(long node) {
    if (node == Ref.NULL || (node & Ref.MARKS) != 0) {
      throw new IllegalArgumentException(
          "0x" + Long.toHexString(node) + " is not a node's address: it is null or has marks");
    }
    return node;
  }
}
