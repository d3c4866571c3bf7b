package dev.reclaim.spi;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Stats;
import dev.reclaim.internal.Monitor;
import dev.reclaim.internal.Uncaught;
import dev.reclaim.internal.alloc.AllocatorContext;
import dev.reclaim.internal.alloc.PoolSpec;
import dev.reclaim.internal.closing.Closure;
import dev.reclaim.internal.closing.LeakWarning;
import dev.reclaim.internal.closing.PoolRegistry;
import dev.reclaim.internal.os.RawAccess;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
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
  /** The least that is worth handing to an agent, which may come only once in a millisecond. */
  private static final long AGENT_BATCH = 512;

  final GuardTable table;
  final PoolRegistry pools;
  final Collector collector;
  final Agents agents = new Agents();
  final boolean stampsBirths;

  private final Clock clock = new Clock();
  private final String name;
  private final long retireThreshold;
  private final NodePool releasedPool;
  private final @Nullable LeakWarning leakWarning;

  /**
   * Creates a reclaimer whose clock reads 1.
   *
   * @param stampsBirths whether each node gets a hidden word with its {@linkplain
   *     AbstractGuard#birthTime time of birth}
   */
  @SuppressWarnings("this-escape") // Nothing calls back until a guard is borrowed.
  protected AbstractReclaimer(Settings settings, boolean stampsBirths) {
    RawAccess.require();
    CoreClasses.initialize();
    this.stampsBirths = stampsBirths;
    name = settings.scheme();
    retireThreshold = settings.get(Settings.RETIRE_THRESHOLD);
    int cacheSize = (int) settings.get(Setting.CACHE_SIZE);
    pools = new PoolRegistry(new AllocatorContext(cacheSize, retireThreshold));
    table = new GuardTable(this::newGuard);
    collector = new Collector(this);
    PoolSpec nothing = new PoolSpec("released", false, Long.BYTES, Long.BYTES, false, 0, 0, null);
    releasedPool =
        PoolRegistry.closedFromTheStart(new ManagedPool(this, 0, nothing, Family.COMMON));
    // A model checker abandons the runs that it has no more use for.
    leakWarning = Monitor.ON ? null : new LeakWarning(this, name);
  }

  /** Makes a guard, when all others are busy. It may be dropped unused. */
  protected abstract G newGuard();

  /**
   * Moves the clock on if the scheme allows, so that guards borrowed from now on hold back less.
   * Called before a flush, and between operations when a pool is nearly exhausted.
   */
  protected void tick() {
    clock.tick();
  }

  /** Adds the scheme's own figures to a {@linkplain Stats#counters snapshot}. */
  protected void addCounters(Map<String, Long> counters) {}

  /** Reads the clock, as a volatile. */
  public final long clock() {
    return clock.time;
  }

  /** Moves the clock one on, unless it has already left {@code from}. */
  protected final void advanceClock(long from) {
    clock.advanceFrom(from);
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
   * Returns the most nodes that a guard retires between two collections: the {@code
   * retire-threshold} setting for every 32 guards, so that a scan's cost per node does not grow
   * with the table. A node above 1 KiB counts once for each KiB. While an agent runs, the setting
   * counts as at least 512 and the result is doubled, which gives the agent time to come.
   */
  public final long retireThreshold() {
    return agents.running.get() > 0 ? 2 * batchThreshold() : batchThreshold();
  }

  /** Returns the weight of retires after which a guard goes to the agent, or else collects. */
  final long batchThreshold() {
    long setting =
        agents.running.get() > 0 ? Math.max(retireThreshold, AGENT_BATCH) : retireThreshold;
    return setting * ((guardCount() + 31) / 32);
  }

  /** Returns the most bytes that a guard retires between two collections. */
  protected final long retireThresholdBytes() {
    long largest = largestNodeBytes();
    return retireThreshold() * Math.min(largest, Backlog.BYTES_PER_WEIGHT) + largest;
  }

  /** Returns the size of the largest node or block so far, with its header and padding. */
  protected final long largestNodeBytes() {
    return pools.context.largestCost();
  }

  /**
   * Derives the bound from {@link #unreclaimedBound} as if every live node were of the smallest
   * size and every pending one of the largest. A scheme overrides it to promise less.
   */
  @Override
  public OptionalLong unreclaimedBytesBound(long liveBytes) {
    OptionalLong nodes = unreclaimedBound(liveBytes / Long.BYTES);
    long largest = Math.max(1, largestNodeBytes());
    return nodes.isEmpty()
        ? nodes
        : OptionalLong.of(Math.min(nodes.getAsLong(), Long.MAX_VALUE / largest) * largest);
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final NodePool.Builder pool(String poolName, int nodeSize, long capacity) {
    return new PoolBuilder.OfNodes(this, poolName, nodeSize, capacity);
  }

  @Override
  public final BlockPool.Builder blocks(String poolName, long budgetBytes) {
    return new PoolBuilder.OfBlocks(this, poolName, budgetBytes);
  }

  /** Returns the pool that has this key, or if it has been released, a stand-in that is closed. */
  final NodePool poolWithKey(long key) {
    NodePool pool = pools.find(key);
    return pool != null ? pool : releasedPool;
  }

  @Override
  public final Guard enter() {
    AbstractGuard guard = borrow(Family.COMMON);
    return Monitor.ON ? Monitor.MONITOR.entered(guard) : guard;
  }

  final AbstractGuard borrow(int family) {
    AbstractGuard guard = borrowUnlessClosed(family);
    if (guard == null) {
      throw closed();
    }
    return guard;
  }

  final @Nullable AbstractGuard borrowUnlessClosed(int family) {
    AbstractGuard guard = table.borrow(family, timeToAnnounce());
    if (guard.loan.admission != PoolRegistry.NEVER) {
      return guard;
    }
    guard.loan.end(0);
    return null;
  }

  final long timeToAnnounce() {
    long time = clock();
    Monitor.reached(Monitor.Step.BEFORE_ANNOUNCE);
    return time;
  }

  @Override
  public final void flush() {
    if (isClosed()) {
      throw closed();
    }
    collector.flush(null);
    agents.runWaitingActions();
  }

  @Override
  public final void defer(Runnable action) {
    Objects.requireNonNull(action, "action");
    GracePeriod.untilQuiescent(table, () -> Uncaught.run(action)).start();
  }

  @Override
  public final void defer(Runnable action, Executor executor) {
    Objects.requireNonNull(action, "action");
    Objects.requireNonNull(executor, "executor");
    defer(new DeferredTask(action, executor)::submit);
  }

  @Override
  public final CompletableFuture<Void> gracePeriod() {
    return GraceFuture.start(table);
  }

  @Override
  public final boolean awaitGracePeriod(Duration limit) throws InterruptedException {
    return GraceFuture.await(table, limit);
  }

  @Override
  public final Stats stats() {
    return Snapshot.of(this);
  }

  @Override
  public final Agent newAgent() {
    return new CollectingAgent(this, true);
  }

  @Override
  public final Agent newSharedAgent() {
    return new CollectingAgent(this, false);
  }

  @Override
  public final Executor agentExecutor() {
    return agents;
  }

  @Override
  public final void close() {
    Closure closure = new Closure(pools);
    GracePeriod period = GracePeriod.untilReturned(table, Family.ALL, closure);
    if (pools.closeAll(closure)) {
      if (leakWarning != null) {
        leakWarning.cancel();
      }
      agents.close();
      period.start();
    } else {
      table.recoverFromDeadThreads();
    }
  }

  final boolean isClosed() {
    return pools.closures() == PoolRegistry.NEVER;
  }

  final IllegalStateException closed() {
    return new IllegalStateException("The " + name + " reclaimer is closed");
  }
}
