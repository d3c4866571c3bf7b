package dev.reclaim.internal.alloc;

import dev.reclaim.Ref;
import dev.reclaim.internal.Monitor;
import dev.reclaim.internal.events.Recorder;
import dev.reclaim.internal.os.CallStack;
import dev.reclaim.internal.os.NativeMemory;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A pool's slabs of one size class, with the free nodes that are in no cache.
 *
 * <p>Nodes are handed out lowest {@linkplain SlabTable rank} first. When a structure shrinks, its
 * nodes therefore gather in the oldest slabs as they are replaced, and the later spans and slabs
 * empty and can be given back. Caches would defeat that by reusing whatever was freed last, so they
 * return the nodes that lie beyond the {@link Frontier}.
 */
final class Depot {
  private static final AtomicReferenceFieldUpdater<Depot, SlabTable> TABLE =
      AtomicReferenceFieldUpdater.newUpdater(Depot.class, SlabTable.class, "table");

  // Slabs double from the first size to the large one, and then add an eighth of the total each.
  private static final int FIRST_SLAB_BYTES = 1 << 10;
  private static final int LARGE_SLAB_BYTES = 4 << 20;
  private static final int MAX_SLAB_BYTES = 512 << 20;
  private static final int GROWTH_SHARE = 8;

  /** When the system refuses a slab, smaller ones are tried down to this size. */
  private static final int LAST_RESORT_BYTES = 128 << 10;

  final int sizeClass;

  /** The bytes that each node takes from the pool's budget. */
  final int cost;

  private final int stride;
  private final Allocator allocator;
  private final Occupancy occupancy;
  private final Frontier frontier;
  private volatile SlabTable table = SlabTable.EMPTY;

  Depot(Allocator allocator, int sizeClass, int usableBytes) {
    this.allocator = allocator;
    this.sizeClass = sizeClass;
    stride = allocator.spec.stride(usableBytes);
    cost = allocator.spec.cost(usableBytes);
    occupancy = new Occupancy(allocator.onEmptySpan);
    frontier = new Frontier(stride);
  }

  /**
   * Moves from 1 to {@code wanted} nodes to the list, and returns how many; or 0 if the system
   * refuses the memory for one.
   */
  int take(FreeLists into, int wanted, boolean fromReserve) {
    Headroom headroom = allocator.context.headroom;
    if (!fromReserve && headroom.isSpent() && !hasPlentyFree() && !headroom.acquire()) {
      return 0; // What is free is kept for removals.
    }
    while (true) {
      SlabTable seen = table;
      int taken = 0;
      for (int i = 0; i < seen.slabs.length && taken < wanted; i++) {
        taken += seen.slabs[i].take(into, sizeClass, wanted - taken);
      }
      if (taken > 0) {
        count(taken);
        return taken;
      }
      if (seen == table && !grow(seen, fromReserve)) {
        return 0;
      }
    }
  }

  private boolean hasPlentyFree() {
    return (table.nodes - occupancy.taken()) * stride > 2L * LAST_RESORT_BYTES + stride;
  }

  /** Takes back up to {@code most} nodes from one of the lists, and returns how many. */
  int give(FreeLists from, int list, int most) {
    int given = 0;
    while (given < most && from.top(list) != Ref.NULL) {
      Slab slab = slabOf(from.top(list));
      if (slab == null) {
        throw allocator.notANode(from.pop(list));
      }
      given += slab.giveRun(from, list, most - given);
    }
    count(-given);
    return given;
  }

  void give(long node) {
    Slab slab = slabOf(node);
    if (slab == null) {
      throw allocator.notANode(node);
    }
    slab.give(node);
    count(-1);
  }

  /** Tells whether a free node should come back instead of being reused, so its span can empty. */
  boolean wantsBack(long node) {
    long from = frontier.rank();
    return from != Frontier.NONE && (from == 0 || table.rankOf(node) >= from);
  }

  boolean isFalling() {
    return frontier.rank() == 0;
  }

  private void count(int taken) {
    frontier.update(taken, occupancy.addTaken(taken), occupancy.resident.get());
  }

  /**
   * Adds a slab, unless another thread has changed the table, in which case the caller should look
   * again too. Returns false if the system refuses.
   */
  private boolean grow(SlabTable seen, boolean fromReserve) {
    CallStack.requireRoom(); // An overflow below would lose a mapping, or spans being purged.
    Headroom headroom = allocator.context.headroom;
    int nodes = nextSlabNodes(seen);
    // Some pools do all their growing from the reserve, so that sets the headroom aside too.
    boolean needsHeadroom =
        (long) nodes * stride >= LAST_RESORT_BYTES && !(fromReserve && headroom.isSpent());
    if (needsHeadroom && !headroom.acquire() && !fromReserve) {
      return false;
    }
    allocator.beforeGrowth((long) nodes * stride);
    int fewest = Math.min(nodes, Math.max(1, LAST_RESORT_BYTES / stride));
    // Once the system has refused memory, the little that is left must serve every pool of the
    // structure. So only the smallest slab is asked for.
    for (nodes = headroom.isSpent() ? fewest : nodes; nodes > fewest; nodes /= 2) {
      if (add(seen, nodes)) {
        return true;
      }
    }
    if (add(seen, fewest)) {
      return true;
    }
    headroom.spend();
    return fromReserve && add(seen, fewest);
  }

  private int nextSlabNodes(SlabTable seen) {
    long total = seen.nodes * stride;
    long bytes = Math.max(FIRST_SLAB_BYTES, Math.min(total, LARGE_SLAB_BYTES));
    bytes = Math.min(MAX_SLAB_BYTES, Math.max(bytes, total / GROWTH_SHARE));
    // The slabs may cover the pool's limit already, if the search overlooked free nodes that were
    // moving or being purged. One more node is then usually enough. But a paused trimmer can keep
    // many out of reach, so each further slab doubles the excess over the limit.
    long room = Math.abs(allocator.limitBytes / cost - seen.nodes);
    return (int) Math.max(1, Math.min(room, bytes / stride));
  }

  private boolean add(SlabTable seen, int nodes) {
    Slab slab = new Slab(nodes, stride, allocator.spec, suitsHugePages(seen, nodes), occupancy);
    if (!slab.map()) {
      return false;
    }
    SlabTable grown;
    try {
      grown = seen.with(slab);
      if (Monitor.ON) {
        Monitor.MONITOR.slabAdded(allocator.owner, slab.firstNode(), nodes, stride);
      }
    } catch (OutOfMemoryError e) {
      slab.mapping.unmap();
      throw e;
    }
    if (!TABLE.compareAndSet(this, seen, grown)) {
      slab.mapping.unmap();
      return true;
    }
    allocator.countMapped(slab.mapping.bytes);
    if (Recorder.isOn()) {
      PoolSpec spec = allocator.spec;
      Recorder.poolGrowth(spec.name(), spec.capacity(), grown.nodes, slab.mapping.bytes);
    }
    return true;
  }

  /**
   * The first touch of a huge page makes all of it resident. That would waste memory on large nodes
   * that are used only in part, and on each of a block pool's many classes while it is small.
   */
  private boolean suitsHugePages(SlabTable seen, int nodes) {
    return (long) nodes * stride >= NativeMemory.HUGE_PAGE
        && (allocator.spec.blocks()
            ? stride >= NativeMemory.HUGE_PAGE || seen.bytes >= 2 * LARGE_SLAB_BYTES
            : stride <= NativeMemory.HUGE_PAGE / 4);
  }

  /**
   * Gives the system the slabs and spans that have been empty since that time, newest first. Stops
   * soon after {@code limit} bytes, and returns how many it gave.
   */
  long trim(long idleSince, long limit) {
    Slab[] slabs = table.slabs;
    long trimmed = 0;
    for (int i = slabs.length - 1; i >= 0 && trimmed < limit; i--) {
      Slab slab = slabs[i];
      // Checked mode can explain a use after free only while the node's slab is there.
      boolean mayUnmap = !Monitor.ON || slab.mapping.bytes >= NativeMemory.OWN_MAPPING;
      if (mayUnmap && slab.seizeWhole(idleSince)) {
        remove(slab);
        trimmed += slab.mapping.bytes;
      } else {
        trimmed += slab.purge(idleSince, limit - trimmed);
      }
    }
    count(0);
    return trimmed;
  }

  private void remove(Slab seized) {
    try {
      SlabTable seen;
      do {
        seen = table;
      } while (!TABLE.compareAndSet(this, seen, seen.without(seized)));
    } catch (OutOfMemoryError e) {
      seized.restockWhole();
      throw e;
    }
    seized.mapping.unmap();
    occupancy.resident.addAndGet(-seized.nodes);
    allocator.countMapped(-seized.mapping.bytes);
  }

  boolean hasWaste() {
    for (Slab slab : table.slabs) {
      if (slab.hasWaste()) {
        return true;
      }
    }
    return false;
  }

  long residentBytes() {
    return occupancy.resident.get() * stride;
  }

  long purgedBytes() {
    return occupancy.purged.get() * stride;
  }

  boolean isNode(long address) {
    Slab slab = slabOf(address);
    return slab != null && slab.addressOf(slab.indexOf(address)) == address;
  }

  private @Nullable Slab slabOf(long address) {
    SlabTable seen = table;
    int position = seen.positionOf(address);
    return position == SlabTable.NONE ? null : seen.slabs[position];
  }

  /** Visits the nodes that are taken. No other thread may be using the pool. */
  void forEachTaken(LongConsumer visitor) {
    for (Slab slab : table.slabs) {
      slab.forEachTaken(visitor);
    }
  }

  void unmap() {
    for (Slab slab : TABLE.getAndSet(this, SlabTable.EMPTY).slabs) {
      slab.mapping.unmap();
    }
  }
}
