package dev.reclaim.spi;

import dev.reclaim.BlockPool;
import dev.reclaim.NodePool;
import dev.reclaim.internal.Arguments;
import dev.reclaim.internal.alloc.PoolSpec;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.agrona.BitUtil;
import org.jspecify.annotations.Nullable;

/**
 * Collects and checks a pool's description.
 *
 * @param <B> the kind of builder, which its methods return
 */
abstract class PoolBuilder<B extends NodePool.Builder> {
  private static final int MAX_NODE_SIZE = 1 << 28;
  private static final int MAX_ALIGNMENT = 4096;

  /** The user half of a 48-bit address space. */
  private static final long MAX_BYTES = 1L << 47;

  final AbstractReclaimer<?> reclaimer;

  private final String name;
  private final boolean blocks;
  private final int size;
  private final long capacity;
  private final long maxCapacity;
  private int alignment = Long.BYTES;
  private long reserve;
  private @Nullable LongConsumer onFree;
  private boolean isolated;
  private int family = Family.COMMON;

  PoolBuilder(
      AbstractReclaimer<?> reclaimer, String name, boolean blocks, int size, long capacity) {
    this.reclaimer = reclaimer;
    this.name = Objects.requireNonNull(name, "name");
    this.blocks = blocks;
    maxCapacity = blocks ? MAX_BYTES : NodePool.MAX_CAPACITY;
    check("node size", size, 1, MAX_NODE_SIZE);
    check(blocks ? "budget" : "capacity", capacity, 1, maxCapacity);
    this.size = BitUtil.align(size, Long.BYTES);
    this.capacity = capacity;
  }

  abstract B self();

  public final B alignment(int bytes) {
    check("alignment", bytes, Long.BYTES, MAX_ALIGNMENT);
    if (!BitUtil.isPowerOfTwo(bytes)) {
      throw new IllegalArgumentException(
          "The alignment of pool '" + name + "' must be a power of two, not " + bytes);
    }
    alignment = bytes;
    return self();
  }

  public final B reserve(long amount) {
    check("reserve", amount, 0, maxCapacity - capacity);
    reserve = amount;
    return self();
  }

  public final B onFree(LongConsumer callback) {
    onFree = Objects.requireNonNull(callback, "callback");
    return self();
  }

  public final B isolated() {
    isolated = true;
    return self();
  }

  public final B sameFamilyAs(NodePool pool) {
    family = ManagedPool.sibling(reclaimer, name, pool).family;
    isolated = false;
    return self();
  }

  /** Registers the pool that the factory makes. */
  final <P extends ManagedPool> P register(Factory<P> factory) {
    PoolSpec spec =
        new PoolSpec(
            name, blocks, size, alignment, reclaimer.stampsBirths, capacity, reserve, onFree);
    if (!blocks) {
      check("size in bytes", (capacity + reserve) * spec.stride(size), 1, MAX_BYTES);
    }
    int chosen = isolated ? Family.next() : family;
    P pool = reclaimer.pools.add(key -> factory.create(reclaimer, key, spec, chosen));
    if (pool == null) {
      throw reclaimer.closed();
    }
    return pool;
  }

  private void check(String property, long value, long min, long max) {
    Arguments.checkRange(property + " of pool '" + name + "'", value, min, max);
  }

  interface Factory<P> {
    P create(AbstractReclaimer<?> reclaimer, long key, PoolSpec spec, int family);
  }

  static final class OfNodes extends PoolBuilder<NodePool.Builder> implements NodePool.Builder {
    OfNodes(AbstractReclaimer<?> reclaimer, String name, int nodeSize, long capacity) {
      super(reclaimer, name, false, nodeSize, capacity);
    }

    @Override
    NodePool.Builder self() {
      return this;
    }

    @Override
    public NodePool build() {
      return register(ManagedPool::new);
    }
  }

  static final class OfBlocks extends PoolBuilder<BlockPool.Builder> implements BlockPool.Builder {
    OfBlocks(AbstractReclaimer<?> reclaimer, String name, long budget) {
      super(reclaimer, name, true, BlockPool.MAX_LENGTH, budget);
    }

    @Override
    BlockPool.Builder self() {
      return this;
    }

    @Override
    public BlockPool build() {
      return register(ManagedPool.OfBlocks::new);
    }
  }
}
