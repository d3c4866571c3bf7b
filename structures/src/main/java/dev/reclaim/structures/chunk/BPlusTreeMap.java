package dev.reclaim.structures.chunk;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.structures.support.Capacity;
import org.agrona.collections.LongArrayList;

/**
 * A lock-free B+tree, after Braginsky and Petrank, <i>A Lock-Free B+tree</i>. {@link ChunkedMap}
 * gives the protocol, the linearization points and who retires what.
 *
 * <p>At every instant all leaves are equally deep, and every chunk but the root is within its
 * limits. A copy swings one link in the parent. A split, merge or borrow changes the parent's keys,
 * so the parent is frozen and replaced too, and so on upwards until one chunk stands in for one
 * under an open link. The paper instead edits parents in place, an entry at a time.
 */
public final class BPlusTreeMap extends ChunkedMap {
  private static final String NAME = "bplus-tree";
  private static final int SIBLING_SLOT = TreePath.MAX_LEVELS;

  /** Creates a tree with room for at least {@code capacity} entries, from 1 to 2<sup>30</sup>. */
  public BPlusTreeMap(Reclaimer reclaimer, long capacity) {
    this(reclaimer, capacity, Limits.LARGEST);
  }

  /**
   * Creates a tree with smaller chunks, which makes rare races common in tests. A tree has at most
   * 15 levels, so with the smallest chunks it may refuse to grow beyond 49,152 entries.
   *
   * @param chunkEntries the entries that a leaf has room for, from 4 to 53
   */
  public BPlusTreeMap(Reclaimer reclaimer, long capacity, int chunkEntries) {
    super(newPool(reclaimer, Capacity.check(NAME, capacity), Limits.of(chunkEntries)));
  }

  private static ChunkPool newPool(Reclaimer reclaimer, long capacity, Limits limits) {
    long leaves = limits.leavesFor(capacity);
    long branches = leaves / (limits.minimum() - 1) + 1;
    return new ChunkPool(reclaimer, NAME, limits, leaves + branches);
  }

  @Override
  long findLeaf(Guard guard, long key) {
    int slot = 0;
    long chunk = guard.protect(slot, root);
    while (Chunk.isBranch(chunk)) {
      if (prefetches) {
        Branch.prefetch(chunk);
      }
      slot ^= 1;
      chunk = guard.protect(slot, Branch.link(chunk, Branch.childFor(chunk, key)));
      if (Link.isFrozen(chunk)) {
        return seek(guard, key); // Only an open link confirms its target without the whole path.
      }
    }
    return chunk;
  }

  @Override
  long seek(Guard guard, long key) {
    return guard.local(TreePath.LOCAL).seek(guard, root, key, prefetches);
  }

  @Override
  long advance(Guard guard, long key) {
    long leaf = guard.local(TreePath.LOCAL).nextSibling(guard);
    return leaf != Ref.NULL ? leaf : seek(guard, key);
  }

  @Override
  void prefetchAhead(Guard guard, long key, int leaves) {
    TreePath path = guard.local(TreePath.LOCAL);
    int depth = path.levels() - 1;
    if (depth == 0) {
      return;
    }
    long parent = path.chunk(depth - 1);
    int last = Math.min(path.index(depth) + leaves, Branch.count(parent) - 1);
    for (int child = path.index(depth); child < last && Branch.key(parent, child) < key; child++) {
      long sibling = guard.protect(SIBLING_SLOT, Branch.link(parent, child + 1));
      if (Link.isFrozen(sibling)) {
        return; // Not confirmed, and not worth confirming.
      }
      Leaf.prefetch(sibling);
    }
  }

  @Override
  boolean isOnPath(Guard guard, long chunk) {
    return guard.local(TreePath.LOCAL).depthOf(chunk) >= 0;
  }

  @Override
  boolean mayBeSparse(long leaf) {
    return Chunk.low(leaf) == Long.MIN_VALUE && Chunk.high(leaf) == Long.MAX_VALUE;
  }

  @Override
  boolean replace(Guard guard, Rebalance rebalance, long chunk) {
    TreePath path = guard.local(TreePath.LOCAL);
    for (int depth = path.depthOf(chunk); depth > 0; depth--) {
      int firstChild = path.index(depth);
      if (rebalance.isSparse(pool.limits)) {
        int partner = firstChild == 0 ? 1 : firstChild - 1;
        if (!freezeParent(rebalance, path, depth)
            || !join(guard, rebalance, path, depth, partner)) {
          return false;
        }
        firstChild = Math.min(firstChild, partner);
        rebalance.build(guard, pool);
      } else {
        rebalance.build(guard, pool);
        if (rebalance.right() == Ref.NULL
            && rebalance.commit(
                guard, pool, path.link(depth), path.chunk(depth), rebalance.left())) {
          return true;
        }
        if (!freezeParent(rebalance, path, depth)) {
          return false;
        }
      }
      rebalance.loadParent(path.chunk(depth - 1), firstChild);
    }
    return rebalance.commit(guard, pool, root, path.chunk(0), buildRoot(guard, rebalance, path));
  }

  /**
   * Freezes the parent of the chunk at this depth; returns false if the chunk has been replaced.
   */
  private static boolean freezeParent(Rebalance rebalance, TreePath path, int depth) {
    if (!path.isInTree(depth)) {
      return false; // Spares the parent. Only the check below is needed for safety.
    }
    rebalance.freeze(path.chunk(depth - 1));
    return Link.target(path.link(depth)) == path.chunk(depth);
  }

  /** Joins another child of the frozen parent; returns false if the parent has been replaced. */
  private static boolean join(
      Guard guard, Rebalance rebalance, TreePath path, int depth, int child) {
    long partner = guard.protect(SIBLING_SLOT, Branch.link(path.chunk(depth - 1), child));
    if (!path.isInTree(depth - 1)) {
      return false;
    }
    rebalance.join(Ref.address(partner));
    return true;
  }

  /** Builds the replacement of the root, which is where the tree gains and loses levels. */
  private long buildRoot(Guard guard, Rebalance rebalance, TreePath path) {
    if (path.levels() > 1 && rebalance.entries.size() == 1) {
      rebalance.note(Change.ROOT_COLLAPSE);
      return rebalance.entries.value(0);
    }
    rebalance.build(guard, pool);
    if (rebalance.right() != Ref.NULL) {
      if (path.levels() == TreePath.MAX_LEVELS) {
        throw new IllegalStateException(
            "A %s with chunks of %d entries cannot grow beyond %d levels; use larger chunks"
                .formatted(NAME, pool.limits.capacity(), TreePath.MAX_LEVELS));
      }
      rebalance.note(Change.ROOT_GROWTH);
      rebalance.loadNewRoot();
      rebalance.build(guard, pool);
    }
    return rebalance.left();
  }

  @Override
  void freeChunks() {
    LongArrayList unvisited = new LongArrayList();
    unvisited.addLong(Link.target(root));
    while (!unvisited.isEmpty()) {
      long chunk = unvisited.removeAt(unvisited.size() - 1);
      int children = Chunk.isBranch(chunk) ? Branch.count(chunk) : 0;
      for (int child = 0; child < children; child++) {
        unvisited.addLong(Link.target(Branch.link(chunk, child)));
      }
      pool.nodes.free(chunk);
    }
  }
}
