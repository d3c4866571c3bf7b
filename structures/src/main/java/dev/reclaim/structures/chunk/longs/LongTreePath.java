package dev.reclaim.structures.chunk.longs;

import dev.reclaim.Guard;
import dev.reclaim.structures.chunk.shared.Branch;
import dev.reclaim.structures.chunk.shared.ChunkPool;
import dev.reclaim.structures.chunk.shared.TreePath;

/** A path down a tree of {@code long} keys. */
final class LongTreePath extends TreePath implements LongPath {
  private long key;

  @Override
  public long seek(Guard guard, ChunkPool pool, long key) {
    this.key = key;
    return descend(guard, pool);
  }

  @Override
  protected int childFor(long branch) {
    return Branch.childFor(branch, key);
  }
}
