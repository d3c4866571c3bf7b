package dev.reclaim.spi;

import dev.reclaim.NodePool;
import dev.reclaim.internal.Monitor;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.agrona.BitUtil;
import org.jspecify.annotations.Nullable;

/** Collects and checks a pool's description. */
final class PoolBuilder implements NodePool.Builder {
  private static final int MAX_NODE_SIZE = 1 << 28;
  private static final int MAX_ALIGNMENT = 4096;

  /** The user half of a 48-bit address space. */
  private static final long MAX_BYTES = 1L << 47;

  final AbstractReclaimer<?> reclaimer;
  final String name;
  final int nodeSize;
  final long capacity;
  int alignment = Long.BYTES;
  long reserve;
  @Nullable LongConsumer onFree;

  PoolBuilder(AbstractReclaimer<?> reclaimer, String name, int nodeSize, long capacity) {
    this.reclaimer = reclaimer;
    this.name = Objects.requireNonNull(name, "name");
    Ranges.check(describe("node size"), nodeSize, 1, MAX_NODE_SIZE);
    Ranges.check(describe("capacity"), capacity, 1, NodePool.MAX_CAPACITY);
    this.nodeSize = BitUtil.align(nodeSize, Long.BYTES);
    this.capacity = capacity;
  }

  @Override
  public NodePool.Builder alignment(int bytes) {
    Ranges.check(describe("alignment"), bytes, Long.BYTES, MAX_ALIGNMENT);
    if (!BitUtil.isPowerOfTwo(bytes)) {
      throw new IllegalArgumentException(
          "The " + describe("alignment") + " must be a power of two, not " + bytes);
    }
    alignment = bytes;
    return this;
  }

  @Override
  public NodePool.Builder reserve(long nodes) {
    Ranges.check(describe("reserve"), nodes, 0, NodePool.MAX_CAPACITY - capacity);
    reserve = nodes;
    return this;
  }

  @Override
  public NodePool.Builder onFree(LongConsumer callback) {
    onFree = Objects.requireNonNull(callback, "callback");
    return this;
  }

  @Override
  public NodePool build() {
    Ranges.check(describe("size in bytes"), (capacity + reserve) * stride(), 1, MAX_BYTES);
    return reclaimer.pools.add(id -> new SlabPool(id, this));
  }

  /** Returns the distance between nodes. A node's header lies at the end of the stride before. */
  int stride() {
    int header = reclaimer.stampsBirths ? SlabPool.HEADER_BYTES : 0;
    return BitUtil.align(nodeSize + Monitor.MONITOR.redZone() + header, alignment);
  }

  private String describe(String property) {
    return property + " of pool '" + name + "'";
  }
}
