package dev.reclaim.structures.chunk;

import dev.reclaim.Reclaimer;
import dev.reclaim.structures.chunk.longs.LongTree;
import dev.reclaim.structures.chunk.shared.ChunkLimits;

/** A lock-free B+tree of {@code long} keys and values. {@link LongTree} has the algorithm. */
public final class BPlusTreeMap extends LongTree {
  /** Creates a tree with room for at least {@code capacity} entries, from 1 to 2<sup>30</sup>. */
  public BPlusTreeMap(Reclaimer reclaimer, long capacity) {
    this(reclaimer, capacity, ChunkLimits.LARGEST);
  }

  /**
   * Creates a tree with smaller chunks, which makes rare races common in tests. A tree has at most
   * 15 levels, so with the smallest chunks it may refuse to grow beyond 49,152 entries.
   *
   * @param chunkEntries the entries that a leaf has room for, from 4 to 56
   */
  public BPlusTreeMap(Reclaimer reclaimer, long capacity, int chunkEntries) {
    super(reclaimer, capacity, ChunkLimits.of(chunkEntries));
  }
}
