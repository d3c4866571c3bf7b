package dev.reclaim.structures.queue.priority;

import dev.reclaim.GuardLocal;
import dev.reclaim.structures.support.Padded;

/** Where a search of a {@link RangeList} ended: a range, and the chunk that it then had. */
final class PushTarget extends Padded {
  static final GuardLocal<PushTarget> LOCAL = new GuardLocal<>(PushTarget::new);

  long range;
  long chunk;

  void set(long range, long chunk) {
    this.range = range;
    this.chunk = chunk;
  }
}
