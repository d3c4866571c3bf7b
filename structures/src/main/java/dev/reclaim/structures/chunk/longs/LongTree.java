package dev.reclaim.structures.chunk.longs;

import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;
import dev.reclaim.Reclaimer;
import dev.reclaim.structures.chunk.shared.Branch;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
import dev.reclaim.structures.chunk.shared.ChunkLink;
import dev.reclaim.structures.chunk.shared.Leaf;
import dev.reclaim.structures.chunk.shared.TreePath;
import dev.reclaim.structures.support.Capacity;
import dev.reclaim.structures.support.Preload;
import java.util.Arrays;

/**
 * A lock-free B+tree, in which every chunk but the root is within its limits at every instant.
 * {@link ChunkedMap} gives the linearization points, and {@link TreePath} how the tree is reshaped.
 */
public class LongTree extends ChunkedMap {
  /** How many lookups of a batch go down the tree together. */
  static final int DESCENTS = Guard.SLOTS / 2;

  private static final String NAME = "bplus-tree";
  private static final GuardLocal<LongRebalance> REBALANCE =
      new GuardLocal<>(() -> new LongRebalance(new LongTreePath()));

  static {
    Preload.classes(LongTreePath.class, SortedEntries.class);
  }

  private final long root = pool.root();
  private final boolean prefetches = pool.limits().isLargest();

  /** Creates a tree with room for at least {@code capacity} entries. */
  protected LongTree(Reclaimer reclaimer, long capacity, ChunkLimits limits) {
    super(reclaimer, NAME, limits, chunksFor(Capacity.check(NAME, capacity), limits));
  }

  private static long chunksFor(long entries, ChunkLimits limits) {
    long leaves = limits.leavesFor(entries);
    long branches = leaves / (limits.minimum() - 1) + 1;
    return leaves + branches;
  }

  @Override
  LongRebalance rebalance(Guard guard) {
    return guard.local(REBALANCE);
  }

  @Override
  final long findLeaf(Guard guard, long key) {
    int slot = 0;
    long chunk = guard.protect(slot, root);
    while (Chunk.isBranch(chunk)) {
      if (prefetches) {
        Branch.prefetch(chunk);
      }
      slot ^= 1;
      chunk = guard.protect(slot, Branch.link(chunk, Branch.childFor(chunk, key)));
      if (ChunkLink.isFrozen(chunk)) {
        // A frozen link does not prove that its target is still in the tree. Proving that takes
        // the chunks above it, which these two slots have let go, so search again with a path.
        return rebalance(guard).path.seek(guard, pool, key);
      }
    }
    return chunk;
  }

  @Override
  protected final int lookupAll(
      Guard guard, long[] keys, int from, int to, long[] values, boolean[] present) {
    long[] chunks = rebalance(guard).descents;
    int hits = 0;
    for (int first = from; first < to; first += DESCENTS) {
      int count = Math.min(DESCENTS, to - first);
      boolean arrived = descendTogether(guard, keys, first, count, chunks);
      for (int i = 0; i < count; i++) {
        long key = keys[first + i];
        long leaf = arrived ? chunks[i] : findLeaf(guard, key);
        long state = Chunk.state(leaf);
        int entry = LongLeaf.find(leaf, state, key);
        present[first + i] = entry != Leaf.NONE;
        if (entry != Leaf.NONE) {
          values[first + i] = LongLeaf.value(leaf, state, entry);
          hits++;
        }
      }
    }
    return hits;
  }

  /**
   * Takes several searches down the tree a level at a time, so that their cache misses overlap.
   * Each alternates between two slots, for a parent and its child. Leaves each search's leaf in
   * {@code chunks}, or returns false if one of them meets a frozen link, which is rare.
   */
  private boolean descendTogether(Guard guard, long[] keys, int first, int count, long[] chunks) {
    Arrays.fill(chunks, 0, count, guard.protect(0, root));
    // A chunk never changes its height, so all the searches reach their leaves together.
    for (int slots = DESCENTS; Chunk.isBranch(chunks[0]); slots ^= DESCENTS) {
      for (int i = 0; i < count; i++) {
        long link = Branch.link(chunks[i], Branch.childFor(chunks[i], keys[first + i]));
        chunks[i] = guard.protect(slots + i, link);
        if (ChunkLink.isFrozen(chunks[i])) {
          return false;
        }
      }
      for (int i = 0; i < count; i++) {
        Chunk.prefetch(chunks[i], 1);
      }
    }
    return true;
  }

  @Override
  final boolean mayBeSparse(long leaf) {
    return Chunk.low(leaf) == Long.MIN_VALUE && Chunk.high(leaf) == Long.MAX_VALUE;
  }

  @Override
  final void freeChunks() {
    TreePath.forEachChunk(root, pool.nodes()::free);
  }
}
