package dev.reclaim.spi;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.internal.Arguments;
import dev.reclaim.internal.FamilyMember;
import dev.reclaim.internal.Monitor;
import dev.reclaim.internal.alloc.PoolSpec;
import dev.reclaim.internal.alloc.Tally;
import dev.reclaim.internal.closing.Closure;
import dev.reclaim.internal.closing.RegisteredPool;
import dev.reclaim.internal.events.Recorder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link NodePool}: it adds to a pool all that involves guards. */
class ManagedPool extends RegisteredPool implements FamilyMember {
  private static final int MAX_ROOT_BYTES = 1 << 30;

  final AbstractReclaimer<?> reclaimer;
  final int family;

  /** The bytes that each node takes, or 0 in a pool of blocks. */
  final int nodeCost;

  ManagedPool(AbstractReclaimer<?> reclaimer, long key, PoolSpec spec, int family) {
    super(key, spec, reclaimer.pools.context);
    this.reclaimer = reclaimer;
    this.family = family;
    nodeCost = spec.blocks() ? 0 : allocator.costOf(0);
  }

  @Override
  public final Guard enter() {
    AbstractGuard guard = borrow();
    return Monitor.ON ? Monitor.MONITOR.entered(guard, this) : guard;
  }

  @Override
  public final int isolatedFamily() {
    return family == Family.COMMON ? NONE : family;
  }

  private AbstractGuard borrow() {
    AbstractGuard guard = reclaimer.borrow(family);
    try {
      if (wasOpenAt(guard.loan.admission)) {
        return guard;
      }
    } catch (StackOverflowError e) {
      guard.close();
      throw e;
    }
    guard.close();
    throw closed();
  }

  @Override
  public final long newRoot(int bytes) {
    Arguments.checkRange("size of a root of pool '" + name() + "'", bytes, 1, MAX_ROOT_BYTES);
    AbstractGuard guard = borrow();
    try {
      return allocator.newRoot(bytes);
    } finally {
      guard.close();
    }
  }

  @Override
  public final void close() {
    close(() -> {});
  }

  @Override
  public final void close(Runnable teardown, NodePool... others) {
    Objects.requireNonNull(teardown, "teardown");
    List<ManagedPool> group = new ArrayList<>(List.of(this));
    int families = family;
    for (NodePool other : others) {
      ManagedPool pool = sibling(reclaimer, name(), other);
      if (!group.contains(pool)) {
        group.add(pool);
        families = pool.family == families ? families : Family.ALL;
      }
    }
    Closure closure = new Closure(reclaimer.pools);
    GracePeriod period = GracePeriod.untilReturned(reclaimer.table, families, closure);
    if (reclaimer.pools.close(group, teardown, closure)) {
      period.start();
    }
  }

  /** Checks that a pool which is used together with the named one has the same reclaimer. */
  static ManagedPool sibling(AbstractReclaimer<?> reclaimer, String name, NodePool other) {
    if (other instanceof ManagedPool pool && pool.reclaimer == reclaimer) {
      return pool;
    }
    throw new IllegalArgumentException(
        "Pools '" + name + "' and '" + other.name() + "' belong to different reclaimers");
  }

  /**
   * Returns the exception for an allocation that has failed for good.
   *
   * @param refused whether it is the system that has no memory, although the pool has room
   * @param holder the thread that is most likely to be holding back the pool's garbage
   */
  final PoolExhaustedException exhausted(int bytes, boolean refused, @Nullable Thread holder) {
    Tally tally = allocator.tally();
    long pending = Math.max(0, tally.pending());
    long pendingBytes = Math.max(0, tally.pendingBytes());
    if (Recorder.isOn()) {
      Recorder.poolExhaustion(name(), capacity(), pending, pendingBytes, holder);
    }
    StringBuilder message = new StringBuilder("Pool '").append(name());
    if (refused) {
      message.append("' cannot grow: the system refused more memory, with ");
      message.append(tally.bytesMapped()).append(" bytes mapped and ").append(pending);
    } else if (allocator.spec.blocks()) {
      message.append("' is exhausted: budget ").append(capacity()).append(" bytes, ");
      message.append(bytes).append(" bytes wanted, ").append(pendingBytes).append(" bytes");
    } else {
      message.append("' is exhausted: capacity ").append(capacity()).append(", ").append(pending);
    }
    message.append(" unreclaimed");
    if (pending > 0 && holder != null) {
      message.append(", held back by thread '").append(holder.getName()).append('\'');
    }
    return new PoolExhaustedException(message.toString());
  }

  /** The one implementation of {@link BlockPool}. */
  static final class OfBlocks extends ManagedPool implements BlockPool {
    OfBlocks(AbstractReclaimer<?> reclaimer, long key, PoolSpec spec, int family) {
      super(reclaimer, key, spec, family);
    }

    @Override
    public int length(long block) {
      if (Monitor.ON) {
        Monitor.MONITOR.measuring(this, block);
      }
      return allocator.lengthOf(block);
    }
  }
}
