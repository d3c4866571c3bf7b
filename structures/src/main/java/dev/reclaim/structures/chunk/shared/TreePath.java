package dev.reclaim.structures.chunk.shared;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.Ref;
import dev.reclaim.structures.support.Padded;
import java.util.function.LongConsumer;

/**
 * The chunks from a B+tree's root down to a leaf, each protected in the slot of its depth, and the
 * way to replace them. After Braginsky and Petrank, <i>A Lock-Free B+tree</i>.
 *
 * <p>At every instant all leaves are equally deep. A copy swings one link in the parent. A split,
 * merge or borrow changes the parent's keys, so the parent is frozen and replaced too, and so on
 * upwards until one chunk stands in for one under an open link. The paper instead edits parents in
 * place, an entry at a time.
 */
public abstract class TreePath extends Padded implements ChunkPath {
  /** The most levels in a tree, which leaves one slot spare. */
  public static final int MAX_LEVELS = Guard.SLOTS - 1;

  /** For one thing at a time that is not on the path, such as a sibling. */
  public static final int SPARE_SLOT = MAX_LEVELS;

  private final long[] chunks = new long[MAX_LEVELS];

  /** The address of the link by which each chunk was reached. */
  private final long[] links = new long[MAX_LEVELS];

  /** The place of each chunk among its parent's children. */
  private final int[] places = new int[MAX_LEVELS];

  private int leafDepth;

  /** Returns the child of a branch in which the present search goes on. */
  protected abstract int childFor(long branch);

  /** Passes every chunk under a link to the action, children first. For a teardown. */
  public static void forEachChunk(long link, LongConsumer action) {
    long chunk = ChunkLink.target(link);
    int children = Chunk.isBranch(chunk) ? Branch.count(chunk) : 0;
    for (int child = 0; child < children; child++) {
      forEachChunk(Branch.link(chunk, child), action);
    }
    action.accept(chunk);
  }

  /** Returns the number of chunks on the path. */
  public final int levels() {
    return leafDepth + 1;
  }

  /** Returns the chunk at this depth, where the root's is 0. */
  public final long chunk(int depth) {
    return chunks[depth];
  }

  /** Descends to a leaf, through frozen branches too. It was in the tree during the call. */
  protected final long descend(Guard guard, ChunkPool pool) {
    boolean prefetches = pool.limits().isLargest();
    while (true) {
      int depth = 0;
      long chunk = follow(guard, depth, pool.root(), 0);
      while (chunk != Ref.NULL && Chunk.isBranch(chunk)) {
        if (prefetches) {
          Branch.prefetch(chunk);
        }
        int child = childFor(chunk);
        chunk = follow(guard, ++depth, Branch.link(chunk, child), child);
      }
      if (chunk != Ref.NULL) {
        leafDepth = depth;
        return chunk;
      }
    }
  }

  /**
   * Moves from a leaf that is not the root to the next (1) or the previous (-1) of the same parent.
   * Returns {@link Ref#NULL} if there is none or the parent has gone; the caller must search again.
   */
  public final long moveBy(Guard guard, int step) {
    long link = siblingLink(step);
    return link == Ref.NULL ? Ref.NULL : follow(guard, leafDepth, link, places[leafDepth] + step);
  }

  /**
   * Protects, in the spare slot, the leaf that is so many places from the path's under the same
   * parent. Returns {@link Ref#NULL} if there is none, or if it would take more work to confirm.
   */
  public final long peekAt(Guard guard, int distance) {
    long link = leafDepth == 0 ? Ref.NULL : siblingLink(distance);
    long word = link == Ref.NULL ? Ref.NULL : guard.protect(SPARE_SLOT, link);
    return ChunkLink.isFrozen(word) ? Ref.NULL : word;
  }

  private long siblingLink(int distance) {
    long parent = chunks[leafDepth - 1];
    int child = places[leafDepth] + distance;
    return child >= 0 && child < Branch.count(parent) ? Branch.link(parent, child) : Ref.NULL;
  }

  /**
   * Tells whether the chunk at this depth is still in the tree: it is if frozen links, which cannot
   * change, lead down to it from an open one. The slots keep every address here from being reused.
   */
  public final boolean isInTree(int depth) {
    for (int above = depth; ; above--) {
      long word = Memory.getVolatile(links[above]);
      if (Ref.address(word) != chunks[above]) {
        return false;
      }
      if (!ChunkLink.isFrozen(word)) {
        return true;
      }
    }
  }

  /** Protects and confirms the link's target; returns {@link Ref#NULL} if it may have gone. */
  private long follow(Guard guard, int depth, long link, int place) {
    long word = guard.protect(depth, link);
    if (ChunkLink.isFrozen(word) && !isInTree(depth - 1)) {
      return Ref.NULL;
    }
    links[depth] = link;
    places[depth] = place;
    chunks[depth] = Ref.address(word);
    return Ref.address(word);
  }

  @Override
  public final boolean contains(long chunk) {
    return depthOf(chunk) >= 0;
  }

  private int depthOf(long chunk) {
    int depth = leafDepth;
    while (depth >= 0 && chunks[depth] != chunk) {
      depth--;
    }
    return depth;
  }

  @Override
  public final boolean replace(Guard guard, ChunkPool pool, Rebalance<?> rebalance, long chunk) {
    for (int depth = depthOf(chunk); depth > 0; depth--) {
      int firstChild = places[depth];
      if (rebalance.needsJoin(pool.limits())) {
        int partner = firstChild == 0 ? 1 : firstChild - 1;
        if (!freezeParent(rebalance, depth) || !join(guard, rebalance, depth, partner)) {
          return false;
        }
        firstChild = Math.min(firstChild, partner);
        rebalance.build(guard, pool);
      } else {
        rebalance.build(guard, pool);
        if (rebalance.right() == Ref.NULL
            && rebalance.commit(guard, pool, links[depth], chunks[depth], rebalance.left())) {
          return true;
        }
        if (!freezeParent(rebalance, depth)) {
          return false;
        }
      }
      rebalance.loadParent(chunks[depth - 1], firstChild);
    }
    return rebalance.commit(guard, pool, pool.root(), chunks[0], buildRoot(guard, pool, rebalance));
  }

  /** Freezes the parent of the chunk at this depth; returns false if the chunk has gone. */
  private boolean freezeParent(Rebalance<?> rebalance, int depth) {
    if (!isInTree(depth)) {
      return false; // Avoids freezing the parent in vain. Safety needs only the check below.
    }
    rebalance.freeze(chunks[depth - 1]);
    return ChunkLink.target(links[depth]) == chunks[depth];
  }

  /** Joins another child of the frozen parent; returns false if the parent has been replaced. */
  private boolean join(Guard guard, Rebalance<?> rebalance, int depth, int child) {
    long partner = guard.protect(SPARE_SLOT, Branch.link(chunks[depth - 1], child));
    if (!isInTree(depth - 1)) {
      return false;
    }
    rebalance.join(Ref.address(partner));
    return true;
  }

  /** Builds the replacement of the root, which is where the tree gains and loses levels. */
  private long buildRoot(Guard guard, ChunkPool pool, Rebalance<?> rebalance) {
    if (leafDepth > 0 && rebalance.size() == 1) {
      return rebalance.child(0);
    }
    rebalance.build(guard, pool);
    if (rebalance.right() != Ref.NULL) {
      if (levels() == MAX_LEVELS) {
        throw new IllegalStateException(
            "A %s with chunks of %d entries cannot grow beyond %d levels; use larger chunks"
                .formatted(pool.nodes().name(), pool.limits().capacity(), MAX_LEVELS));
      }
      rebalance.loadNewRoot();
      rebalance.build(guard, pool);
    }
    return rebalance.left();
  }
}
