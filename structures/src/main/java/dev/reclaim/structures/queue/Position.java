package dev.reclaim.structures.queue;

import dev.reclaim.GuardLocal;
import dev.reclaim.structures.support.Padded;

/** Where a search of a {@link ChunkList} ended: a range, and the chunk that it then had. */
final class Position extends Padded {
  static final GuardLocal<Position> LOCAL = new GuardLocal<>(Position::new);

  long range;
  long chunk;

  void set(long range, long chunk) {
    this.range = range;
    this.chunk = chunk;
  }
}
