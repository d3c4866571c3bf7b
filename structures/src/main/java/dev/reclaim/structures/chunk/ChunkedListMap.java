package dev.reclaim.structures.chunk;

import dev.reclaim.Reclaimer;
import dev.reclaim.structures.chunk.longs.LongList;
import dev.reclaim.structures.chunk.shared.ChunkLimits;

/** A lock-free sorted list of chunks of entries. {@link LongList} has the algorithm. */
public final class ChunkedListMap extends LongList {
  /** Creates a list with room for at least {@code capacity} entries, from 1 to 2<sup>30</sup>. */
  public ChunkedListMap(Reclaimer reclaimer, long capacity) {
    this(reclaimer, capacity, ChunkLimits.LARGEST);
  }

  /**
   * Creates a list with smaller chunks, which makes rare races common in tests.
   *
   * @param chunkEntries the entries that a chunk has room for, from 4 to 56
   */
  public ChunkedListMap(Reclaimer reclaimer, long capacity, int chunkEntries) {
    super(reclaimer, capacity, ChunkLimits.of(chunkEntries));
  }
}
