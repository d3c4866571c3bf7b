package dev.reclaim.spi;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Stats;
import dev.reclaim.internal.Monitor;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;
import org.agrona.concurrent.Agent;
import org.jspecify.annotations.Nullable;

/**
 * Everything about a reclaimer that does not depend on its scheme.
 *
 * <p>A reclaimer has a table of guards that only grows, and a logical clock. Borrowing a guard is
 * one CAS, which also announces the clock's time. Each guard keeps the nodes retired through it,
 * stamped with the time, and now and then {@linkplain AbstractGuard#collect collects}: it looks at
 * the other guards and frees what none of them can reach. A scheme decides what a guard publishes,
 * what a collection concludes from that, and when the clock moves.
 *
 * <p>Pools, caches, statistics and closing are handled here, without a lock on the path of any
 * operation. Subclasses must be thread-safe.
 *
 * @param <G> the scheme's guard
 */
public abstract class AbstractReclaimer<G extends AbstractGuard> implements Reclaimer {
  /** The clock's index in an array that gives it a cache line to itself. */
  private static final int CLOCK = 8;

  /** A guard that nobody has borrowed for this many ticks of the clock has fallen out of use. */
  private static final long NEGLECT_TICKS = 16;

  private final AtomicLongArray clock = new AtomicLongArray(2 * CLOCK);
  private final String name;
  private final long retireThreshold;

  @SuppressWarnings("this-escape") // The table calls nothing here until a guard is borrowed.
  final GuardTable table = new GuardTable(this);

  final Pools pools = new Pools(table);
  final AtomicInteger runningAgents = new AtomicInteger();
  final int cacheSize;
  final boolean stampsBirths;

  /**
   * Creates a reclaimer whose clock reads 1.
   *
   * @param stampsBirths whether each node gets a hidden word with its {@linkplain
   *     AbstractGuard#birthTime time of birth}
   */
  protected AbstractReclaimer(Settings settings, boolean stampsBirths) {
    RawAccess.require();
    this.name = settings.scheme();
    this.retireThreshold = settings.get(Settings.RETIRE_THRESHOLD);
    this.cacheSize = (int) settings.get(Setting.CACHE_SIZE);
    this.stampsBirths = stampsBirths;
    clock.set(CLOCK, 1);
  }

  /** Makes a guard, when all others are busy. It may be dropped unused. */
  protected abstract G newGuard();

  /**
   * Moves the clock on if the scheme allows, so that guards borrowed from now on hold back less.
   * Called before a flush, and after an operation on a pool that is nearly exhausted.
   */
  protected void tick() {
    clock.incrementAndGet(CLOCK);
  }

  /** Adds the scheme's own figures to a {@linkplain Stats#counters snapshot}. */
  protected void addCounters(Map<String, Long> counters) {}

  /** Reads the clock, as a volatile. */
  public final long clock() {
    return clock.get(CLOCK);
  }

  /** Moves the clock one on, unless it has already left {@code from}. */
  protected final void advanceClock(long from) {
    clock.compareAndSet(CLOCK, from, from + 1);
  }

  /**
   * Returns the number of guards, as a volatile read. A scan that reads it after a node was
   * unlinked need not see later guards: each joins the table before it loads its first link.
   */
  public final int guardCount() {
    return table.guards().length;
  }

  /** Like {@link #guardCount}, for the start of a scan, where the test kit can pause a thread. */
  protected final int guardsToScan() {
    int count = guardCount();
    Monitor.reached(Monitor.Step.TABLE_READ);
    return count;
  }

  /** Returns the guard at an index below {@link #guardCount}. Guards keep their indexes. */
  @SuppressWarnings("unchecked") // The table holds only what newGuard() made.
  protected final G guard(int index) {
    return (G) table.guards()[index];
  }

  /**
   * Returns how many nodes a guard retires between two collections: the {@code retire-threshold}
   * setting for every 32 guards, so that a scan's cost per node does not grow with the table.
   */
  public final long retireThreshold() {
    return retireThreshold * ((guardCount() + 31) / 32);
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final NodePool.Builder pool(String poolName, int nodeSize, long capacity) {
    return new PoolBuilder(this, poolName, nodeSize, capacity);
  }

  @Override
  public final Guard enter() {
    AbstractGuard guard = borrow();
    return Monitor.ON ? Monitor.MONITOR.entered(guard) : guard;
  }

  final AbstractGuard borrow() {
    long time = timeToAnnounce();
    AbstractGuard guard = table.borrow(time);
    guard.lease.lastBorrowed = time;
    if (!guard.admit()) {
      guard.giveBack();
      throw closed();
    }
    return guard;
  }

  final long timeToAnnounce() {
    long time = clock();
    Monitor.reached(Monitor.Step.BEFORE_ANNOUNCE);
    return time;
  }

  @Override
  public final void flush() {
    if (pools.allClosed()) {
      throw closed();
    }
    flush(null);
  }

  /** Flushes each idle guard by borrowing it, and the caller's own guard if it has one. */
  final void flush(@Nullable AbstractGuard own) {
    // Twice, because an epoch's garbage is safe two epochs later.
    tick();
    tick();
    if (own != null) {
      own.flushOwn();
    }
    for (AbstractGuard guard : table.guards()) {
      runIfIdle(guard, AbstractGuard::flushOwn);
    }
  }

  /** Collects for a guard that has retired a threshold of nodes, unless an agent is to do it. */
  final void collectAtThreshold(AbstractGuard guard) {
    if (runningAgents.get() == 0) {
      guard.collect();
      collectForNeglectedGuard();
    }
  }

  /**
   * Collects once for a guard that has garbage and has not been borrowed lately. When a stall or a
   * burst of threads ends, some guards fall out of use, and their backlog must drain all the same.
   */
  private void collectForNeglectedGuard() {
    AbstractGuard[] guards = table.guards();
    long now = clock();
    for (int i = 0; i < guards.length; i++) {
      AbstractGuard guard = guards[(int) ((now + i) % guards.length)];
      if (guard.lease.backlog > 0
          && guard.lease.lastBorrowed < now - NEGLECT_TICKS
          && runIfIdle(guard, AbstractGuard::collect)) {
        return;
      }
    }
  }

  private boolean runIfIdle(AbstractGuard guard, Consumer<AbstractGuard> work) {
    if (!guard.lease.tryOpen(timeToAnnounce())) {
      return false;
    }
    try {
      if (guard.admit()) {
        work.accept(guard);
      }
      return true;
    } finally {
      guard.giveBack();
    }
  }

  @Override
  public final Stats stats() {
    return Snapshot.of(this);
  }

  @Override
  public final Agent newAgent() {
    return new ReclaimAgent(this);
  }

  @Override
  public final void close() {
    pools.closeAll();
  }

  final IllegalStateException closed() {
    return new IllegalStateException("The " + name + " reclaimer is closed");
  }
}
