package dev.reclaim;

import java.util.function.LongConsumer;

/**
 * Off-heap blocks of any length, under one budget in bytes.
 *
 * <pre>{@code
 * BlockPool values = reclaimer.blocks("values", 1L << 30).build();
 * try (Guard guard = values.enter()) {
 *   long block = guard.allocate(values, bytes.length);
 *   ...
 *   guard.retire(values, old);
 * }
 * }</pre>
 *
 * <p>A block is a node in every way but its size: it is protected, retired and discarded like one,
 * under every scheme. It counts against the budget with a header of 8 bytes (16 under a scheme that
 * stamps births), and with its length rounded up to a multiple of 8, or above 256 bytes by less
 * than a sixteenth. Memory that one size no longer needs serves another, or returns to the system.
 *
 * <p>{@link #capacity} is the budget, and {@link #nodeSize} is {@link #MAX_LENGTH}. All methods are
 * thread-safe. Pools come from {@link Reclaimer#blocks} only: do not implement this interface.
 */
public interface BlockPool extends NodePool {
  /** The length of the longest block: 256 MiB. */
  int MAX_LENGTH = 1 << 28;

  /** Returns the length that a block was allocated with. The caller must be allowed to touch it. */
  int length(long block);

  /** Describes a pool of blocks. Not thread-safe. */
  interface Builder extends NodePool.Builder {
    @Override
    Builder alignment(int bytes);

    /** Adds bytes beyond the budget for {@link Guard#allocateFromReserve}; none by default. */
    @Override
    Builder reserve(long bytes);

    @Override
    Builder onFree(LongConsumer callback);

    @Override
    Builder isolated();

    @Override
    Builder sameFamilyAs(NodePool pool);

    @Override
    BlockPool build();
  }
}
