package dev.reclaim.structures.queue.priority;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.Memory;
import dev.reclaim.structures.support.Backoff;

/**
 * The layout of a priority queue's chunk, and the steps that stay within one.
 *
 * <p>A chunk has a sorted run, written when the chunk is built, and an unsorted buffer whose slots
 * are each written once. So an entry never changes, and is known by its address. The {@link
 * PairChunkStatus} says which entries are live.
 */
final class PairChunk {
  // Every push reads the first chunk's upper bound, so the word that pops write lies on another
  // cache line.
  private static final int HIGH = 0;
  private static final int NEXT = 8;
  private static final int CLAIMED = 16;

  private static final int STATUS = 64;
  private static final int RUN_LENGTH = 72;

  private static final int PRIORITY = 0;
  private static final int VALUE = 8;
  private static final int ENTRY_SIZE = 16;

  private static final int BUFFER = 128;
  private static final int RUN = BUFFER + PairChunkStatus.MAX_BUFFERED * ENTRY_SIZE;

  private PairChunk() {}

  static int size(PairChunkShape shape) {
    return RUN + shape.runEntries() * ENTRY_SIZE;
  }

  /** Fills in a fresh chunk, whose run is the pairs from index {@code from} up to {@code to}. */
  static void init(long chunk, SortedPairs pairs, int from, int to, long high, long next) {
    Memory.setPlain(chunk + HIGH, high);
    Memory.setPlain(chunk + NEXT, next);
    Memory.setPlain(chunk + RUN_LENGTH, to - from);
    Memory.setPlain(chunk + STATUS, PairChunkStatus.NEW);
    Memory.setPlain(chunk + CLAIMED, 0);
    for (int i = from; i < to; i++) {
      write(runEntry(chunk, i - from), pairs.priority(i), pairs.value(i));
    }
  }

  /** Returns the greatest priority that belongs in the chunk. */
  static long high(long chunk) {
    return Memory.getPlain(chunk + HIGH);
  }

  /** Returns the next {@link PriorityRange}, or null. */
  static long next(long chunk) {
    return Memory.getPlain(chunk + NEXT);
  }

  static long nextLink(long chunk) {
    return chunk + NEXT;
  }

  static long status(long chunk) {
    return Memory.getVolatile(chunk + STATUS);
  }

  static boolean isEmpty(long chunk, long status) {
    return PairChunkStatus.isEmpty(status, runLength(chunk));
  }

  static long priority(long entry) {
    return Memory.getPlain(entry + PRIORITY);
  }

  static long value(long entry) {
    return Memory.getPlain(entry + VALUE);
  }

  /** Adds a pair to the buffer; returns false if the buffer is full or the chunk frozen. */
  static boolean tryAdd(long chunk, PairChunkShape shape, long priority, long value) {
    long slot = Memory.getAndAdd(chunk + CLAIMED, 1);
    if (slot >= shape.bufferEntries()) {
      return false;
    }
    write(bufferEntry(chunk, slot), priority, value);
    for (int losses = 0; ; losses++) {
      long status = status(chunk);
      if (PairChunkStatus.isFrozen(status)) {
        return false;
      }
      // Publishes the entry: nobody reads a slot before seeing its bit in the status.
      long taken = PairChunkStatus.taken(status, runLength(chunk));
      long added = PairChunkStatus.of(taken, PairChunkStatus.buffered(status) | (1L << slot));
      if (Memory.compareAndSet(chunk + STATUS, status, added)) {
        return true;
      }
      Backoff.pause(losses);
    }
  }

  /** Takes the run's next entry by fetch-and-add; returns null if it is used up or not open. */
  static long takeByTicket(long chunk) {
    int runLength = runLength(chunk);
    long status = Memory.getAndAdd(chunk + STATUS, PairChunkStatus.ONE_TICKET);
    int taken = PairChunkStatus.taken(status, runLength);
    return PairChunkStatus.isOpen(status) && taken < runLength ? runEntry(chunk, taken) : NULL;
  }

  /** Takes the least entry of a chunk that has one; returns null if the status has changed. */
  static long takeByCas(long chunk, long status) {
    long entry = least(chunk, status);
    return Memory.compareAndSet(chunk + STATUS, status, without(chunk, status, entry))
        ? entry
        : NULL;
  }

  /** Returns the entry of least priority among those that are live in this status, or null. */
  static long least(long chunk, long status) {
    int taken = PairChunkStatus.taken(status, runLength(chunk));
    long least = taken < runLength(chunk) ? runEntry(chunk, taken) : NULL;
    long leastPriority = least == NULL ? Long.MAX_VALUE : priority(least);
    for (long bits = PairChunkStatus.buffered(status); bits != 0; bits &= bits - 1) {
      long entry = bufferEntry(chunk, Long.numberOfTrailingZeros(bits));
      long priority = priority(entry);
      // Ties go to the buffer, because the chunk is open again once the buffer is empty.
      least = priority <= leastPriority ? entry : least;
      leastPriority = Math.min(priority, leastPriority);
    }
    return least;
  }

  /** Returns the unfrozen status that is left when the {@linkplain #least least} entry is taken. */
  static long without(long chunk, long status, long least) {
    long taken = PairChunkStatus.taken(status, runLength(chunk));
    long buffered = PairChunkStatus.buffered(status);
    if (least >= chunk + RUN) {
      return PairChunkStatus.of(taken + 1, buffered);
    }
    long slot = (least - chunk - BUFFER) / ENTRY_SIZE;
    return PairChunkStatus.of(taken, buffered & ~(1L << slot));
  }

  /** Fixes the chunk's contents for good, and returns the status that describes them. */
  static long freeze(long chunk) {
    long status = status(chunk);
    while (!PairChunkStatus.isFrozen(status)) {
      Memory.compareAndSet(
          chunk + STATUS, status, PairChunkStatus.frozen(status, runLength(chunk)));
      status = status(chunk);
    }
    return status;
  }

  /** Replaces the pairs by the entries that are live in this status. */
  static void copy(long chunk, long status, SortedPairs pairs) {
    pairs.clear();
    for (long bits = PairChunkStatus.buffered(status); bits != 0; bits &= bits - 1) {
      long entry = bufferEntry(chunk, Long.numberOfTrailingZeros(bits));
      pairs.insert(priority(entry), value(entry));
    }
    int runLength = runLength(chunk);
    int taken = PairChunkStatus.taken(status, runLength);
    pairs.startMerge(runLength - taken);
    for (int i = taken; i < runLength; i++) {
      pairs.merge(priority(runEntry(chunk, i)), value(runEntry(chunk, i)));
    }
  }

  private static int runLength(long chunk) {
    return (int) Memory.getPlain(chunk + RUN_LENGTH);
  }

  private static long runEntry(long chunk, long index) {
    return chunk + RUN + index * ENTRY_SIZE;
  }

  private static long bufferEntry(long chunk, long slot) {
    return chunk + BUFFER + slot * ENTRY_SIZE;
  }

  private static void write(long entry, long priority, long value) {
    Memory.setPlain(entry + PRIORITY, priority);
    Memory.setPlain(entry + VALUE, value);
  }
}
