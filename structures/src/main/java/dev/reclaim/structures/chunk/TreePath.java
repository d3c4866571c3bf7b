package dev.reclaim.structures.chunk;

import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;
import dev.reclaim.Memory;
import dev.reclaim.Ref;
import dev.reclaim.structures.support.Padded;

/** The chunks from a tree's root down to a leaf, each protected in the slot of its depth. */
final class TreePath extends Padded {
  /** The most levels in a tree, which leaves one slot for a sibling. */
  static final int MAX_LEVELS = Guard.SLOTS - 1;

  static final GuardLocal<TreePath> LOCAL = new GuardLocal<>(TreePath::new);

  private final long[] chunks = new long[MAX_LEVELS];
  private final long[] links = new long[MAX_LEVELS];
  private final int[] indexes = new int[MAX_LEVELS];
  private int leafDepth;

  private TreePath() {}

  int levels() {
    return leafDepth + 1;
  }

  long chunk(int depth) {
    return chunks[depth];
  }

  /** Returns the link by which the chunk at this depth was reached. */
  long link(int depth) {
    return links[depth];
  }

  /** Returns the place of the chunk at this depth among its parent's children. */
  int index(int depth) {
    return indexes[depth];
  }

  /** Returns the depth of a chunk, or -1 if it is not on the path. */
  int depthOf(long chunk) {
    int depth = leafDepth;
    while (depth >= 0 && chunks[depth] != chunk) {
      depth--;
    }
    return depth;
  }

  /** Descends to the leaf for the key, through frozen branches too, and returns it. */
  long seek(Guard guard, long root, long key, boolean prefetches) {
    while (true) {
      int depth = 0;
      long chunk = follow(guard, depth, root, 0);
      while (chunk != Ref.NULL && Chunk.isBranch(chunk)) {
        if (prefetches) {
          Branch.prefetch(chunk);
        }
        int child = Branch.childFor(chunk, key);
        chunk = follow(guard, ++depth, Branch.link(chunk, child), child);
      }
      if (chunk != Ref.NULL) {
        leafDepth = depth;
        return chunk;
      }
    }
  }

  /** Moves to the next leaf of the same parent; returns {@link Ref#NULL} if that cannot be done. */
  long nextSibling(Guard guard) {
    long parent = chunks[leafDepth - 1];
    int child = indexes[leafDepth] + 1;
    return child < Branch.count(parent)
        ? follow(guard, leafDepth, Branch.link(parent, child), child)
        : Ref.NULL;
  }

  /**
   * Tells whether the chunk at this depth is still in the tree: it is if frozen links, which cannot
   * change, lead down to it from an open one. The slots keep every address here from being reused.
   */
  boolean isInTree(int depth) {
    for (int above = depth; ; above--) {
      long word = Memory.getVolatile(links[above]);
      if (Ref.address(word) != chunks[above]) {
        return false;
      }
      if (!Link.isFrozen(word)) {
        return true;
      }
    }
  }

  /** Protects and confirms the link's target; returns {@link Ref#NULL} if it may have gone. */
  private long follow(Guard guard, int depth, long link, int index) {
    long word = guard.protect(depth, link);
    if (Link.isFrozen(word) && !isInTree(depth - 1)) {
      return Ref.NULL;
    }
    links[depth] = link;
    indexes[depth] = index;
    chunks[depth] = Ref.address(word);
    return Ref.address(word);
  }
}
