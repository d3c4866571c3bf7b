package dev.reclaim.structures.chunk;

import dev.reclaim.Memory;
import dev.reclaim.Ref;

/**
 * A word that names a chunk. It is open until it is frozen, and then never changes again.
 *
 * <p>Every link in a chunk is frozen before the chunk leaves the map. So an open link proves that
 * its holder, and with it its target, is in the map. The link in a map's root is always open.
 */
final class Link {
  private static final long FROZEN = 1;

  private Link() {}

  static boolean isFrozen(long word) {
    return (word & FROZEN) != 0;
  }

  static long target(long link) {
    return Ref.address(Memory.getVolatile(link));
  }

  /** Freezes the link and returns the word that it held. */
  static long freeze(long link) {
    return Memory.getAndBitwiseOr(link, FROZEN);
  }
}
