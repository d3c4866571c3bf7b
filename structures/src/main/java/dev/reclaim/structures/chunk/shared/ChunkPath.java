package dev.reclaim.structures.chunk.shared;

import dev.reclaim.Guard;

/**
 * The protected chunks by which one thread's last search reached a leaf. An implementation knows
 * how the chunks of its kind of map are linked, and therefore how to swap some of them out.
 */
public interface ChunkPath {
  /** Tells whether the chunk is on the path, and so protected and fit for {@link #replace}. */
  boolean contains(long chunk);

  /**
   * Tries to replace a frozen chunk of the path by the entries that the rebalance has loaded.
   * Returns false only if, since the search, a replacement has been committed or the path's last
   * open link has frozen.
   */
  boolean replace(Guard guard, ChunkPool pool, Rebalance<?> rebalance, long chunk);
}
