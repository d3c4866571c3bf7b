package dev.reclaim.structures.chunk.shared;

import dev.reclaim.Memory;
import dev.reclaim.Ref;

/**
 * A word that names a chunk. It is open until it is frozen, and then never changes again.
 *
 * <p>Every link in a chunk is frozen before the chunk leaves the map. So an open link proves that
 * the chunk which holds it is in the map, and therefore its target too. The link to a map's first
 * chunk lies outside all chunks and is always open.
 */
public final class ChunkLink {
  private static final long FROZEN = 1;

  private ChunkLink() {}

  /** Tells whether a word that was read from a link is frozen. */
  public static boolean isFrozen(long word) {
    return (word & FROZEN) != 0;
  }

  /** Returns the chunk that the link names, without protecting it. */
  public static long target(long link) {
    return Ref.address(Memory.getVolatile(link));
  }

  /** Freezes the link and returns the word that it held. */
  public static long freeze(long link) {
    return Memory.getAndBitwiseOr(link, FROZEN);
  }
}
