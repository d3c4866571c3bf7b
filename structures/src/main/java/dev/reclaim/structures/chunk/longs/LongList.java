package dev.reclaim.structures.chunk.longs;

import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
import dev.reclaim.structures.chunk.shared.ChunkLink;
import dev.reclaim.structures.support.Capacity;
import dev.reclaim.structures.support.Preload;

/**
 * A lock-free sorted list of leaves, in which every leaf but the last is within its limits. {@link
 * ChunkedMap} gives the linearization points, and {@link ListPath} how leaves are replaced.
 */
public class LongList extends ChunkedMap {
  private static final String NAME = "chunked-list";
  private static final GuardLocal<LongRebalance> REBALANCE =
      new GuardLocal<>(() -> new LongRebalance(new ListPath()));

  static {
    Preload.classes(ListPath.class, SortedEntries.class);
  }

  /** Creates a list with room for at least {@code capacity} entries. */
  protected LongList(Reclaimer reclaimer, long capacity, ChunkLimits limits) {
    super(reclaimer, NAME, limits, limits.leavesFor(Capacity.check(NAME, capacity)));
  }

  @Override
  LongRebalance rebalance(Guard guard) {
    return guard.local(REBALANCE);
  }

  @Override
  final long findLeaf(Guard guard, long key) {
    return rebalance(guard).path.seek(guard, pool, key);
  }

  @Override
  final boolean mayBeSparse(long leaf) {
    return Chunk.high(leaf) == Long.MAX_VALUE;
  }

  @Override
  final void freeChunks() {
    long chunk = ChunkLink.target(pool.root());
    while (chunk != Ref.NULL) {
      long next = ChunkLink.target(LongLeaf.nextLink(chunk));
      pool.nodes().free(chunk);
      chunk = next;
    }
  }
}
