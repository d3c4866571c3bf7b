package dev.reclaim.structures.chunk.longs;

import dev.reclaim.Guard;
import dev.reclaim.Ref;
import dev.reclaim.structures.chunk.shared.ChunkPath;
import dev.reclaim.structures.chunk.shared.ChunkPool;

/** A path that can be led to the leaf for a {@code long} key. */
interface LongPath extends ChunkPath {
  /** Protects and returns the leaf for a key, which was in the map at some moment of the call. */
  long seek(Guard guard, ChunkPool pool, long key);

  /**
   * Moves to the next leaf (1) or the previous (-1), which must exist, and returns it. Returns
   * {@link Ref#NULL} if that takes a new search.
   */
  long moveBy(Guard guard, int step);

  /**
   * Protects the leaf so many places from the path's until the next call, so that a scan can start
   * to load it. Returns {@link Ref#NULL} if that would take a new search.
   */
  long peekAt(Guard guard, int distance);
}
