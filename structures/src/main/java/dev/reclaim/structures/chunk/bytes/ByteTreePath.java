package dev.reclaim.structures.chunk.bytes;

import dev.reclaim.Guard;
import dev.reclaim.Ref;
import dev.reclaim.structures.chunk.shared.Branch;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.ChunkPool;
import dev.reclaim.structures.chunk.shared.Leaf;
import dev.reclaim.structures.chunk.shared.TreePath;
import dev.reclaim.structures.support.ByteKey;
import org.jspecify.annotations.Nullable;

/** A path down a tree of bytes, and from its leaf to a value. */
final class ByteTreePath extends TreePath {
  /** Null stands for a key above all others. */
  private @Nullable ByteKey key;

  private boolean justBelow;

  /** Protects and returns the leaf for a key, which was in the tree at some moment of the call. */
  long seek(Guard guard, ChunkPool pool, ByteKey key) {
    return seek(guard, pool, key, /* justBelow= */ false);
  }

  /**
   * Like {@link #seek}, for the greatest keys below one that is not empty; of all if it is null.
   */
  long seekBelow(Guard guard, ChunkPool pool, @Nullable ByteKey key) {
    return seek(guard, pool, key, /* justBelow= */ true);
  }

  private long seek(Guard guard, ChunkPool pool, @Nullable ByteKey key, boolean justBelow) {
    if (this.key != key) { // It is usually the same object, and the store would cost a fence.
      this.key = key;
    }
    this.justBelow = justBelow;
    long leaf = descend(guard, pool);
    if (pool.limits().isLargest()) {
      ByteLeaf.prefetchHeader(leaf);
    }
    return leaf;
  }

  /**
   * Starts to load the header of the next (1) or the previous (-1) leaf, if a scan that wants so
   * many entries is likely to get there.
   */
  void prefetchSibling(Guard guard, ChunkPool pool, int step, int wanted) {
    if (wanted > Leaf.MAX_ENTRIES / 2 && pool.limits().isLargest()) {
      long sibling = peekAt(guard, step);
      if (sibling != Ref.NULL) {
        ByteLeaf.prefetchHeader(sibling);
      }
    }
  }

  @Override
  protected int childFor(long branch) {
    return key == null ? Branch.count(branch) - 1 : ByteBranch.childFor(branch, key, justBelow);
  }

  /** Returns the leaf at the end of the path. */
  long leaf() {
    return chunk(levels() - 1);
  }

  /**
   * Returns the address of the value of an entry that was seen live in the path's leaf. A value in
   * a block takes the spare slot. Returns {@link Ref#NULL} if that block may have been retired.
   */
  long protectValue(Guard guard, int index, long entry) {
    if (LeafEntry.isInline(entry)) {
      return LeafEntry.inlineValue(entry);
    }
    long block = guard.protect(SPARE_SLOT, LeafEntry.blockLink(entry));
    return !guard.mustConfirm() || isCurrent(index) ? block : Ref.NULL;
  }

  /**
   * Tells whether an entry of the leaf is still in the map. Its link proves nothing, because a dead
   * entry goes on naming its block. So does a live one in a leaf that has been replaced.
   */
  private boolean isCurrent(int index) {
    long state = Chunk.state(leaf());
    return (state & Leaf.bit(index)) != 0 && (!Leaf.isFrozen(state) || isInTree(levels() - 1));
  }
}
