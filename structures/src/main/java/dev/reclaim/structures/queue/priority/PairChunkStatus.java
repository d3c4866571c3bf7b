package dev.reclaim.structures.queue.priority;

/**
 * The one word that says which of a chunk's entries are in the queue. From the high bits down:
 *
 * <pre>
 * tickets (23 bits) | taken (8) | frozen (1) | buffered (32)
 * </pre>
 *
 * {@code buffered} has a bit for each slot of the buffer that holds a live entry. The chunk is
 * <i>open</i> while it is not frozen and its buffer is empty. A pop then takes the run's next entry
 * by a fetch-and-add on {@code tickets}.
 *
 * <p>Another thread may push or freeze between a pop's read of the status and its fetch-and-add.
 * Unlike a CAS, the addition takes place all the same, so {@code tickets} then counts an entry that
 * nobody took. The pop sees this in the result, and tries again. To keep the count right, each CAS
 * writes into {@code taken} how many entries of the run are really gone. While the chunk is not
 * open, {@code taken} counts and {@code tickets} is ignored.
 */
final class PairChunkStatus {
  static final int MAX_BUFFERED = 32;
  static final int MAX_TAKEN = 255;

  private static final long FROZEN = 1L << MAX_BUFFERED;
  private static final long BUFFERED = FROZEN - 1;
  private static final int TAKEN_SHIFT = 33;
  private static final int TICKETS_SHIFT = 41;

  static final long NEW = 0;
  static final long ONE_TICKET = 1L << TICKETS_SHIFT;

  private PairChunkStatus() {}

  static boolean isOpen(long status) {
    return (status & (FROZEN | BUFFERED)) == 0;
  }

  static boolean isFrozen(long status) {
    return (status & FROZEN) != 0;
  }

  static long buffered(long status) {
    return status & BUFFERED;
  }

  /** Returns how many entries are gone from a run of this length. Tickets may overshoot it. */
  static int taken(long status, int runLength) {
    return isOpen(status)
        ? Math.min((int) (status >>> TICKETS_SHIFT), runLength)
        : (int) (status >>> TAKEN_SHIFT) & MAX_TAKEN;
  }

  static boolean isEmpty(long status, int runLength) {
    return buffered(status) == 0 && taken(status, runLength) == runLength;
  }

  static long frozen(long status, int runLength) {
    return of(taken(status, runLength), buffered(status) | FROZEN);
  }

  static long of(long taken, long buffered) {
    return (taken << TICKETS_SHIFT) | (taken << TAKEN_SHIFT) | buffered;
  }
}
