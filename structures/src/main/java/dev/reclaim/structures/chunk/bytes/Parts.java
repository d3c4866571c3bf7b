package dev.reclaim.structures.chunk.bytes;

import dev.reclaim.structures.chunk.shared.Branch;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.ChunkLink;
import dev.reclaim.structures.chunk.shared.Leaf;

/**
 * The entries or children from which a rebalance builds its next chunks, in key order. Nothing is
 * copied here: each part is an index in an old chunk, which stays protected until it has been read.
 */
final class Parts {
  /**
   * In place of an index: the update's {@link NewEntry}, or a fresh chunk that is itself a child.
   */
  static final int NEW = -1;

  private final long[] chunks = new long[2 * Leaf.MAX_ENTRIES];
  private final int[] indexes = new int[2 * Leaf.MAX_ENTRIES];
  private int size;

  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }

  /** Makes a gap of {@code added} parts in the place of some that start at this rank. */
  void splice(int rank, int removed, int added) {
    int after = size - rank - removed;
    System.arraycopy(chunks, rank + removed, chunks, rank + added, after);
    System.arraycopy(indexes, rank + removed, indexes, rank + added, after);
    size += added - removed;
  }

  void set(int rank, long chunk, int index) {
    chunks[rank] = chunk;
    indexes[rank] = index;
  }

  long chunk(int rank) {
    return chunks[rank];
  }

  int index(int rank) {
    return indexes[rank];
  }

  boolean isNew(int rank) {
    return indexes[rank] == NEW;
  }

  /** Returns the address of a part that is an old entry. */
  long entry(int rank) {
    return ByteLeaf.entry(chunks[rank], indexes[rank]);
  }

  /** Returns a part that is a child. */
  long child(int rank) {
    return isNew(rank) ? chunks[rank] : ChunkLink.target(Branch.link(chunks[rank], indexes[rank]));
  }

  /**
   * Returns the lower bound of a part that is a child, as a {@link Bound} in its {@link #chunk}.
   */
  long lowerBound(int rank) {
    return isNew(rank)
        ? Chunk.low(chunks[rank])
        : ByteBranch.lowerBound(chunks[rank], indexes[rank]);
  }
}
