package dev.reclaim.spi;

import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.internal.Monitor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.agrona.BitUtil;
import org.jspecify.annotations.Nullable;

/**
 * A pool's memory, as nodes numbered from 0. Each slab is as large as all before it together, up to
 * a limit, so there are few and a search from the newest is short.
 */
final class Slabs {
  private static final int FIRST_SLAB_BYTES = 1 << 16;
  private static final int MAX_SLAB_BYTES = 1 << 29;

  private final NodePool pool;
  private final long limit;
  private final int stride;
  private final int alignment;
  private final AtomicReference<@Nullable Slab> newest = new AtomicReference<>();

  /** Nodes below this number have been handed out at least once. */
  private final AtomicLong carved = new AtomicLong();

  Slabs(NodePool pool, long limit, int stride, int alignment) {
    this.pool = pool;
    this.limit = limit;
    this.stride = stride;
    this.alignment = alignment;
  }

  long carved() {
    return carved.get();
  }

  /** Hands out up to {@code wanted} unused nodes; returns how many, 0 if there are none left. */
  int carve(long[] into, int offset, int wanted) {
    for (long first = carved.get(); first < limit; first = carved.get()) {
      Slab slab = newest.get();
      if (slab == null || first == slab.end()) {
        grow(slab);
        continue;
      }
      // A slab is added only when the one before is used up, so if the CAS succeeds, first is in
      // it.
      int count = (int) Math.min(wanted, slab.end() - first);
      if (carved.compareAndSet(first, first + count)) {
        for (int i = 0; i < count; i++) {
          into[offset + i] = slab.block().start() + (first - slab.first() + i) * stride;
        }
        return count;
      }
    }
    return 0;
  }

  /** Adds a slab after {@code last}. Threads may race to; the losers give their memory back. */
  private void grow(@Nullable Slab last) {
    long first = last == null ? 0 : last.end();
    long bytes = Math.min(MAX_SLAB_BYTES, Math.max(FIRST_SLAB_BYTES, first * stride));
    long nodes = Math.min(limit - first, Math.max(1, bytes / stride));
    Block block = map((int) (nodes * stride));
    if (Monitor.ON) {
      Monitor.MONITOR.slabAdded(pool, block.start(), nodes, stride);
    }
    if (newest.compareAndSet(last, new Slab(block, first, first + nodes, last))) {
      Events.poolGrew(pool, first + nodes, block.bytes());
    } else {
      block.unmap();
    }
  }

  /** Starts on a cache line, so that nodes whose stride divides a line never straddle two. */
  private Block map(int bytes) {
    try {
      return Block.map(bytes, Math.max(alignment, BitUtil.CACHE_LINE_LENGTH));
    } catch (OutOfMemoryError e) {
      throw new PoolExhaustedException(
          "Pool '" + pool.name() + "' cannot grow: the system refused " + bytes + " more bytes");
    }
  }

  long addressOf(long number) {
    for (Slab slab = newest.get(); slab != null; slab = slab.older()) {
      if (number >= slab.first()) {
        return slab.block().start() + (number - slab.first()) * stride;
      }
    }
    throw new IllegalStateException("Pool '" + pool.name() + "' has no memory");
  }

  /** Returns the number of the node at this address, or -1 if there is none. */
  long numberOf(long address) {
    for (Slab slab = newest.get(); slab != null; slab = slab.older()) {
      long offset = address - slab.block().start();
      if (offset >= 0 && offset < (slab.end() - slab.first()) * stride) {
        return offset % stride == 0 ? slab.first() + offset / stride : -1;
      }
    }
    return -1;
  }

  boolean isNode(long address) {
    return numberOf(address) >= 0;
  }

  long bytesMapped() {
    long bytes = 0;
    for (Slab slab = newest.get(); slab != null; slab = slab.older()) {
      bytes += slab.block().bytes();
    }
    return bytes;
  }

  void unmap() {
    for (Slab slab = newest.getAndSet(null); slab != null; slab = slab.older()) {
      slab.block().unmap();
    }
  }

  /** Holds the nodes numbered from {@code first} to just below {@code end}. */
  private record Slab(Block block, long first, long end, @Nullable Slab older) {}
}
