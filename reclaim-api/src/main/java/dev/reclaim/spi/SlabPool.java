package dev.reclaim.spi;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.internal.Monitor;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.LongConsumer;
import org.agrona.BitUtil;
import org.agrona.UnsafeApi;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The one implementation of {@link NodePool}. Nodes come from {@link Slabs}, wait in the {@link
 * Depot} when free, and reach guards through a {@link NodeCache} each.
 */
final class SlabPool implements NodePool {
  /** The birth stamp before each node, under schemes that want one. */
  static final int HEADER_BYTES = Long.BYTES;

  /** Big nodes move in smaller batches, so that a cache never strands much more than this. */
  private static final int MAX_BATCH_BYTES = 64 * 1024;

  private static final int MAX_ROOT_BYTES = 1 << 30;

  /** Unique among the reclaimer's mapped pools, and small: it indexes each guard's caches. */
  final int id;

  final AbstractReclaimer<?> reclaimer;
  final Depot depot;

  /** The number of the closure that closed this pool. Written by {@link Pools}. */
  volatile long closure = Pools.NEVER;

  private final String name;
  private final int nodeSize;
  private final int stride;
  private final long capacity;
  private final @Nullable LongConsumer onFree;
  private final Slabs slabs;
  private final Queue<NodeCache> caches = new ConcurrentLinkedQueue<>();
  private final Queue<Block> roots = new ConcurrentLinkedQueue<>();
  private volatile @Nullable Teardown teardown;

  SlabPool(int id, PoolBuilder spec) {
    this.id = id;
    this.reclaimer = spec.reclaimer;
    this.name = spec.name;
    this.nodeSize = spec.nodeSize;
    this.stride = spec.stride();
    this.capacity = spec.capacity;
    this.onFree = spec.onFree;
    this.slabs = new Slabs(this, capacity + spec.reserve, stride, spec.alignment);
    this.depot = new Depot(slabs, capacity, spec.reserve);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int nodeSize() {
    return nodeSize;
  }

  @Override
  public long capacity() {
    return capacity;
  }

  @Override
  public Guard enter() {
    AbstractGuard guard = reclaimer.borrow();
    if (!guard.canUse(this)) {
      guard.giveBack();
      throw closed();
    }
    return Monitor.ON ? Monitor.MONITOR.entered(guard) : guard;
  }

  @Override
  public long newRoot(int bytes) {
    Ranges.check("size of a root of pool '" + name + "'", bytes, 1, MAX_ROOT_BYTES);
    int line = BitUtil.CACHE_LINE_LENGTH;
    int padded = BitUtil.align(bytes, line);
    try (Guard guard = reclaimer.borrow()) {
      guard.require(this);
      Block root = Block.map(padded, line);
      UnsafeApi.setMemory(root.start() - HEADER_BYTES, padded + HEADER_BYTES, (byte) 0);
      roots.add(root);
      if (Monitor.ON) {
        Monitor.MONITOR.rootAdded(this, root.start(), BitUtil.align(bytes, Long.BYTES));
      }
      return root.start();
    }
  }

  @Override
  public void wrap(long node, UnsafeBuffer buffer) {
    if (Monitor.ON) {
      Monitor.MONITOR.wrapping(this, node);
    }
    if (!slabs.isNode(node)) {
      throw closure != Pools.NEVER
          ? closed()
          : new IllegalArgumentException(
              "0x" + Long.toHexString(node) + " is not a node of pool '" + name + "'");
    }
    buffer.wrap(node, nodeSize);
  }

  @Override
  public void close() {
    close(() -> {});
  }

  @Override
  public void close(Runnable work, NodePool... others) {
    Objects.requireNonNull(work, "teardown");
    List<SlabPool> group = new ArrayList<>(List.of(this));
    for (NodePool other : others) {
      if (!(other instanceof SlabPool pool) || pool.reclaimer != reclaimer) {
        throw new IllegalArgumentException(
            "Pools '" + name + "' and '" + other.name() + "' belong to different reclaimers");
      }
      if (!group.contains(pool)) {
        group.add(pool);
      }
    }
    reclaimer.pools.close(group, work);
  }

  @Override
  public void free(long node) {
    Teardown current = teardown;
    if (current == null || current.thread() != Thread.currentThread()) {
      throw new IllegalStateException(
          "Only the teardown of pool '" + name + "' may free directly; retire or discard instead");
    }
    current.cache().free(node);
  }

  NodeCache newCache() {
    int batch = Math.max(1, Math.min(reclaimer.cacheSize, MAX_BATCH_BYTES / stride));
    NodeCache cache = new NodeCache(this, batch);
    caches.add(cache);
    return cache;
  }

  /** Tells whoever wants to know that the node is about to become free. */
  void beforeReuse(long node) {
    if (Monitor.ON) {
      Monitor.MONITOR.freeing(this, node);
    }
    runCallback(node);
    if (Monitor.ON) {
      Monitor.MONITOR.freed(this, node);
    }
  }

  private void runCallback(long node) {
    if (onFree != null) {
      try {
        onFree.accept(node);
      } catch (Throwable e) {
        Uncaught.report(e);
      }
    }
  }

  void beginTeardown() {
    teardown = new Teardown(Thread.currentThread(), newCache());
    if (Monitor.ON) {
      Monitor.MONITOR.tearingDown(this);
    }
  }

  /** Runs the callback on the nodes that were never freed, wherever they are waiting. */
  void endTeardown() {
    teardown = null;
    if (onFree != null) {
      caches.forEach(NodeCache::drain);
      depot.forEachNodeInUse(this::runCallback);
    }
  }

  void unmap() {
    slabs.unmap();
    roots.forEach(Block::unmap);
    roots.clear();
  }

  Tally tally() {
    long mapped = slabs.bytesMapped() + roots.stream().mapToLong(Block::bytes).sum();
    return caches.stream()
        .map(cache -> cache.tally(stride))
        .reduce(Tally.ofBytesMapped(mapped), Tally::plus);
  }

  PoolExhaustedException exhausted(@Nullable Thread holder) {
    long pending = Math.max(0, tally().pending());
    Events.poolExhausted(this, pending, holder);
    String message =
        "Pool '" + name + "' is exhausted: capacity " + capacity + ", " + pending + " unreclaimed";
    return new PoolExhaustedException(
        pending == 0 || holder == null
            ? message
            : message + ", held back by thread '" + holder.getName() + "'");
  }

  IllegalStateException closed() {
    return new IllegalStateException("Pool '" + name + "' is closed");
  }

  private record Teardown(Thread thread, NodeCache cache) {}
}
