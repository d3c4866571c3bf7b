package dev.reclaim.internal.alloc;

import dev.reclaim.internal.Monitor;
import java.util.function.LongConsumer;
import org.agrona.BitUtil;
import org.jspecify.annotations.Nullable;

/**
 * What an {@link Allocator} is to provide. A node's hidden header lies just before it: first the
 * length, if it is a block, and then the birth stamp, if the scheme wants one.
 *
 * @param blocks whether each allocation chooses its own length
 * @param size the bytes of a node, or the most of a block; a multiple of 8
 * @param capacity in nodes, or for blocks in bytes, and so is the reserve
 */
public record PoolSpec(
    String name,
    boolean blocks,
    int size,
    int alignment,
    boolean stampsBirths,
    long capacity,
    long reserve,
    @Nullable LongConsumer onFree) {
  /** The distance from a node back to its birth stamp. */
  public static final int STAMP_BYTES = Long.BYTES;

  /** Returns the distance between nodes with this many usable bytes. */
  public int stride(int usableBytes) {
    return BitUtil.align(usableBytes + Monitor.MONITOR.redZone() + headerBytes(), alignment);
  }

  /** Returns what a node counts for. A budget lasts as long in checked mode as without it. */
  int cost(int usableBytes) {
    return blocks ? BitUtil.align(usableBytes + headerBytes(), alignment) : stride(usableBytes);
  }

  int headerBytes() {
    return (stampsBirths ? STAMP_BYTES : 0) + (blocks ? Long.BYTES : 0);
  }

  /** Converts an amount in the unit of the capacity to bytes. */
  long toBytes(long amount) {
    return blocks ? amount : amount * cost(size);
  }
}
