package dev.reclaim.internal.alloc;

import dev.reclaim.internal.os.NativeMemory;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Memory that is taken from the system before pools grow large, and never touched. A pool's reserve
 * is only a number, so when the system refuses more, this is given up to make the reserves real.
 * Removals can then map the little that they need, and ordinary allocations cannot grow a pool
 * until it has been acquired again.
 */
final class Headroom {
  private static final int BYTES = (4 << 20) + NativeMemory.LEFT_TO_JVM;
  private static final long NOT_YET = 0;
  private static final long SPENT = -1;

  private final AtomicLong address = new AtomicLong(NOT_YET);

  /** Makes sure that the memory is set aside, or returns false if the system refuses. */
  boolean acquire() {
    long seen = address.get();
    if (seen != NOT_YET && seen != SPENT) {
      return true;
    }
    long fresh = NativeMemory.allocate(BYTES);
    if (fresh == NativeMemory.REFUSED) {
      address.compareAndSet(seen, SPENT);
      return false;
    }
    if (!address.compareAndSet(seen, fresh)) {
      NativeMemory.free(fresh);
    }
    return true;
  }

  /** Tells whether the system has refused memory, and has not been seen to have more since. */
  boolean isSpent() {
    return address.get() == SPENT;
  }

  void spend() {
    long held = address.getAndSet(SPENT);
    if (held != NOT_YET && held != SPENT) {
      NativeMemory.free(held);
    }
  }
}
