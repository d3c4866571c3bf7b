package dev.reclaim.bench.mechanism;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.bench.workload.Blocks;

/** Blocks from one of Reclaim's pools: of the lengths asked for, or all of the average length. */
@SuppressWarnings("NullAway.Init") // The workload opens it first.
final class PooledBlocks implements Blocks {
  private final Reclaimer reclaimer;
  private final long budget;
  private final boolean anyLength;
  private NodePool pool;
  private long[] slots;
  private int meanLength;

  PooledBlocks(Reclaimer reclaimer, long budget, boolean anyLength) {
    this.reclaimer = reclaimer;
    this.budget = budget;
    this.anyLength = anyLength;
  }

  @Override
  public void open(int count, int meanLength) {
    this.meanLength = meanLength;
    slots = new long[count];
    pool =
        anyLength
            ? reclaimer.blocks("blocks", budget).build()
            : reclaimer
                .pool("nodes", meanLength, Math.min(NodePool.MAX_CAPACITY, budget / meanLength))
                .build();
  }

  @Override
  public void replace(int slot, int length, long firstWord) {
    try (Guard guard = pool.enter()) {
      long block = anyLength ? guard.allocate((BlockPool) pool, length) : guard.allocate(pool);
      Memory.setPlain(block, firstWord);
      swap(guard, slot, block);
    }
  }

  @Override
  public void write(int slot, int offset) {
    if (anyLength || offset < meanLength) {
      Memory.setByte(slots[slot] + offset, (byte) 1);
    }
  }

  @Override
  public void clear(int slot) {
    try (Guard guard = pool.enter()) {
      swap(guard, slot, Ref.NULL);
    }
  }

  @Override
  public long firstWord(int slot) {
    return Memory.getPlain(slots[slot]);
  }

  @Override
  public void close() {
    pool.close();
  }

  private void swap(Guard guard, int slot, long block) {
    long old = slots[slot];
    slots[slot] = block;
    if (old != Ref.NULL) {
      guard.retire(pool, old);
    }
  }
}
