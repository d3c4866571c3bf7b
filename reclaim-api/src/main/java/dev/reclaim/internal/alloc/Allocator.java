package dev.reclaim.internal.alloc;

import dev.reclaim.NodePool;
import dev.reclaim.Ref;
import dev.reclaim.internal.Monitor;
import dev.reclaim.internal.Uncaught;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.LongConsumer;
import org.agrona.BitUtil;
import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

/**
 * The memory of one pool.
 *
 * <p>Threads take and return nodes through a {@link Cache} each. A cache trades batches with the
 * {@link Depot} of a size class, and pays for them out of the pool's one {@link Budget}. A depot
 * has {@linkplain Slab slabs}, divided into {@linkplain Spans spans}, and the {@link Trimmer} gives
 * the empty ones back to the system. A pool of nodes has one size class. A pool of blocks has
 * {@linkplain SizeClasses many}, and finds a block's class from the length in its header.
 *
 * <p>Any call can overflow the stack. So a node always leaves one place before it enters the next,
 * and an error in between loses it rather than giving it two owners. Only growth needs the heap.
 *
 * <p>Thread-safe. The caller must guarantee that nobody uses the allocator once it is released.
 */
public final class Allocator {
  /** A pool that is smaller than this keeps its empty spans. */
  private static final int WORTH_TRIMMING = 1 << 20;

  /** What the pool was asked to be. */
  public final PoolSpec spec;

  /** The pool that this is the memory of. */
  public final NodePool owner;

  final AllocatorContext context;
  final Budget budget;
  final long limitBytes;
  final Runnable onEmptySpan = this::enlistForTrimming;

  // Whether this pool is on the trimmer's stack, and the pool below it there.
  final AtomicBoolean enlisted = new AtomicBoolean();
  @Nullable Allocator nextEnlisted;

  private final AtomicReferenceArray<@Nullable Depot> depots;

  /** The only depot of a pool of nodes, which spares its users the array; null for blocks. */
  private final @Nullable Depot onlyDepot;

  private final int lengthOffset;
  private final @Nullable LongConsumer onFree;
  private final LongConsumer runCallback = this::runCallback;
  private final SharedIntake sharedIntake = new SharedIntake(this);
  private final AtomicReference<@Nullable Cache> caches = new AtomicReference<>();
  private final AtomicReference<@Nullable Root> roots = new AtomicReference<>();
  private final AtomicLong mappedBytes = new AtomicLong();
  private volatile boolean released;

  /** Only the thread that tears the pool down writes this. */
  private long freedForGood;

  /**
   * Creates an allocator that has no memory yet.
   *
   * @param owner only names the pool to the monitor and the trimmer's caller
   */
  public Allocator(NodePool owner, PoolSpec spec, AllocatorContext context) {
    this.owner = owner;
    this.spec = spec;
    this.context = context;
    onFree = spec.onFree();
    lengthOffset = spec.headerBytes();
    limitBytes = spec.toBytes(spec.capacity() + spec.reserve());
    budget = new Budget(spec.toBytes(spec.capacity()), spec.toBytes(spec.reserve()));
    depots = new AtomicReferenceArray<>(spec.blocks() ? SizeClasses.classOf(spec.size()) + 1 : 1);
    onlyDepot = spec.blocks() ? null : depot(0);
  }

  /** Returns the size class for a block of this length. That of a pool of nodes is 0. */
  public static int classOf(int length) {
    return SizeClasses.classOf(length);
  }

  /** Returns the bytes that a node of this class takes from the budget. */
  public int costOf(int sizeClass) {
    return spec.cost(usableBytes(sizeClass));
  }

  private int usableBytes(int sizeClass) {
    return spec.blocks() ? SizeClasses.sizeOf(sizeClass) : spec.size();
  }

  /** Records the length of a block that has just been taken. */
  public void setLength(long block, int length) {
    UnsafeApi.putLong(block - lengthOffset, length);
  }

  /** Returns the usable bytes of a node, or the length that a block was given. */
  public int lengthOf(long node) {
    if (onlyDepot != null) {
      return spec.size();
    }
    long length = lengthInHeader(node);
    if (length < 0) {
      throw notANode(node);
    }
    return (int) length;
  }

  /** Returns -1 for what is plainly no block: null, a marked reference, or an impossible length. */
  private long lengthInHeader(long block) {
    long length =
        block <= 0 || (block & Ref.MARKS) != 0 ? -1 : UnsafeApi.getLong(block - lengthOffset);
    return length < 0 || length > spec.size() ? -1 : length;
  }

  /** Tells whether a node starts at this address. For a block it reads the header to find out. */
  public boolean isNode(long address) {
    Depot depot = released ? null : findDepotOf(address);
    return depot != null && depot.isNode(address);
  }

  /** Returns the exception for an address that is not one of this pool's nodes. */
  public IllegalArgumentException notANode(long address) {
    return new IllegalArgumentException(
        "0x" + Long.toHexString(address) + " is not a node of pool '" + spec.name() + "'");
  }

  /** Makes a cache, which lasts as long as the pool. */
  public Cache newCache() {
    Cache cache = new Cache(this);
    Cache top;
    do {
      top = caches.get();
      cache.next = top;
    } while (!caches.compareAndSet(top, cache));
    return cache;
  }

  /** Returns the way back into the pool that any thread can use without a cache. */
  public Intake sharedIntake() {
    return sharedIntake;
  }

  /** Maps zeroed memory on cache lines of its own, which lasts as long as the pool. */
  public long newRoot(int bytes) {
    int padded = BitUtil.align(bytes, BitUtil.CACHE_LINE_LENGTH);
    // A root can serve as a sentinel node, so it has a birth stamp too.
    int header = PoolSpec.STAMP_BYTES;
    Root root = new Root(new Mapping(padded, header, BitUtil.CACHE_LINE_LENGTH, false));
    if (!root.mapping.map()) {
      throw new OutOfMemoryError(
          "The system refused " + bytes + " bytes for a root of pool '" + spec.name() + "'");
    }
    long start = root.mapping.start();
    UnsafeApi.setMemory(start - header, padded + header, (byte) 0);
    do {
      root.next = roots.get();
    } while (!roots.compareAndSet(root.next, root));
    countMapped(root.mapping.bytes);
    if (Monitor.ON) {
      Monitor.MONITOR.rootAdded(owner, start, BitUtil.align(bytes, Long.BYTES));
    }
    return start;
  }

  /** Frees a node when only the pool's release is still to come, so it need not be reusable. */
  public void freeForGood(long node) {
    Depot depot = depotOf(node);
    beforeReuse(node);
    freedForGood++;
    if (onFree != null) {
      depot.give(node); // So that the callback does not run for it again.
    }
  }

  /** Runs the callback on every node that was never freed. Nobody else may be using the pool. */
  public void runRemainingCallbacks() {
    if (onFree == null) {
      return;
    }
    for (Cache cache = caches.get(); cache != null; cache = cache.next) {
      cache.drain();
    }
    for (int i = 0; i < depots.length(); i++) {
      Depot depot = depots.get(i);
      if (depot != null) {
        depot.forEachTaken(runCallback);
      }
    }
  }

  /** Unmaps all of the pool's memory. Needs no heap. */
  public void release() {
    for (int i = 0; i < depots.length(); i++) {
      Depot depot = depots.get(i);
      if (depot != null) {
        depot.unmap();
      }
    }
    for (Root root = roots.getAndSet(null); root != null; root = root.next) {
      root.mapping.unmap();
    }
    released = true;
  }

  /** Adds up the counters. Works after the release too. */
  public Tally tally() {
    boolean gone = released; // First, so that the counters below are final if it is true.
    long mapped = mappedBytes.get();
    for (int i = 0; i < depots.length(); i++) {
      Depot depot = depots.get(i);
      mapped -= depot == null ? 0 : depot.purgedBytes();
    }
    Tally sum =
        sharedIntake.tally().plus(new Tally(0, 0, freedForGood, 0, 0, 0, 0, Math.max(0, mapped)));
    for (Cache cache = caches.get(); cache != null; cache = cache.next) {
      sum = sum.plus(cache.tally());
    }
    return gone ? sum.released() : sum;
  }

  int classCount() {
    return depots.length();
  }

  Depot depot(int sizeClass) {
    if (depots.get(sizeClass) == null) {
      Depot created = new Depot(this, sizeClass, usableBytes(sizeClass));
      // A block that can never be allocated must not loosen the bounds in bytes.
      context.noteCost(created.cost <= limitBytes ? created.cost : 0);
      depots.compareAndSet(sizeClass, null, created);
    }
    return Objects.requireNonNull(depots.get(sizeClass));
  }

  Depot depotOf(long node) {
    Depot depot = findDepotOf(node);
    if (depot == null) {
      throw notANode(node);
    }
    return depot;
  }

  private @Nullable Depot findDepotOf(long node) {
    if (onlyDepot != null) {
      return onlyDepot;
    }
    long length = lengthInHeader(node);
    return length < 0 ? null : depots.get(classOf((int) length));
  }

  void giveBack(Depot depot, long node) {
    depot.give(node);
    budget.refund(depot.cost);
  }

  /** Tells whoever wants to know that the node is about to become free. */
  void beforeReuse(long node) {
    if (Monitor.ON) {
      Monitor.MONITOR.freeing(owner, node);
    }
    runCallback(node);
    if (Monitor.ON) {
      Monitor.MONITOR.freed(owner, node);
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

  /** Moves memory between size classes without delay, where the pool would outgrow its budget. */
  void beforeGrowth(long slabBytes) {
    long resident = 0;
    for (int i = 0; i < depots.length() && spec.blocks(); i++) {
      Depot depot = depots.get(i);
      resident += depot == null ? 0 : depot.residentBytes();
    }
    if (resident >= WORTH_TRIMMING && resident + slabBytes > limitBytes + limitBytes / 8) {
      trim(Long.MAX_VALUE, 2 * slabBytes);
    }
  }

  void countMapped(long bytes) {
    mappedBytes.addAndGet(bytes);
  }

  private void enlistForTrimming() {
    if (mappedBytes.get() >= WORTH_TRIMMING) {
      context.trimmer.enlist(this);
    }
  }

  long trim(long idleSince, long limit) {
    long trimmed = 0;
    try {
      for (int i = depots.length() - 1; i >= 0 && trimmed < limit; i--) {
        Depot depot = depots.get(i);
        trimmed += depot == null ? 0 : depot.trim(idleSince, limit - trimmed);
      }
    } catch (OutOfMemoryError ignored) {
      // Removing a slab copies the table. The slab stays for a later attempt.
    }
    return trimmed;
  }

  boolean hasWaste() {
    for (int i = 0; i < depots.length(); i++) {
      Depot depot = depots.get(i);
      if (depot != null && depot.hasWaste()) {
        return true;
      }
    }
    return false;
  }

  private static final class Root {
    final Mapping mapping;
    @Nullable Root next;

    Root(Mapping mapping) {
      this.mapping = mapping;
    }
  }
}
