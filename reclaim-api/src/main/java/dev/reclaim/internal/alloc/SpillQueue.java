package dev.reclaim.internal.alloc;

import dev.reclaim.internal.os.NativeMemory;
import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

/**
 * An off-heap queue of records of four words, for bookkeeping that must not fill the heap. It is a
 * chain of segments, each freed as soon as it has been read. An error at any call leaves a change
 * either done or not begun. Not thread-safe.
 */
public final class SpillQueue {
  private static final int RECORD_BYTES = 4 * Long.BYTES;
  private static final int SMALL_SEGMENT = 32 << 10;

  /** From this many records on, segments are large enough to go back to the system when freed. */
  private static final int LONG_QUEUE = 1 << 16;

  // A segment starts with the address of the next one and with its own end.
  private static final int NEXT = 0;
  private static final int END = Long.BYTES;

  @Nullable SpillQueue nextAdopted;

  private boolean adopted;
  private long size;
  private long headSegment;
  private long head;
  private long tailSegment;
  private long tail;

  /** Creates an empty queue, which has no memory. */
  public SpillQueue() {}

  /** Returns the number of records. */
  public long size() {
    return size;
  }

  /**
   * Appends a record, or returns false if the system refuses the memory.
   *
   * @param context frees what is left in the queue when it is released; the same in every call
   */
  public boolean add(AllocatorContext context, long first, long second, long third, long fourth) {
    if (!adopted) {
      adopted = true;
      context.adopt(this);
    }
    if ((tailSegment == 0 || tail == UnsafeApi.getLong(tailSegment + END)) && !addSegment()) {
      return false;
    }
    UnsafeApi.putLong(tail, first);
    UnsafeApi.putLong(tail + Long.BYTES, second);
    UnsafeApi.putLong(tail + 2 * Long.BYTES, third);
    UnsafeApi.putLong(tail + 3 * Long.BYTES, fourth);
    tail += RECORD_BYTES;
    size++;
    return true;
  }

  private boolean addSegment() {
    int bytes = size < LONG_QUEUE ? SMALL_SEGMENT : NativeMemory.OWN_MAPPING;
    long segment = NativeMemory.allocate(bytes);
    if (segment == NativeMemory.REFUSED) {
      return false;
    }
    UnsafeApi.putLong(segment + NEXT, 0);
    UnsafeApi.putLong(segment + END, segment + bytes);
    if (tailSegment == 0) {
      headSegment = segment;
      head = segment + RECORD_BYTES;
    } else {
      UnsafeApi.putLong(tailSegment + NEXT, segment);
    }
    tailSegment = segment;
    tail = segment + RECORD_BYTES;
    return true;
  }

  /** Returns a word, numbered from 0, of the oldest record. The queue must not be empty. */
  public long oldest(int word) {
    return UnsafeApi.getLong(head + (long) word * Long.BYTES);
  }

  /** Forgets the oldest record. */
  public void removeOldest() {
    if (size == 1) {
      clear();
    } else if (head + RECORD_BYTES == UnsafeApi.getLong(headSegment + END)) {
      long used = headSegment;
      headSegment = UnsafeApi.getLong(used + NEXT);
      head = headSegment + RECORD_BYTES;
      size--;
      NativeMemory.free(used);
    } else {
      head += RECORD_BYTES;
      size--;
    }
  }

  void clear() {
    long segment = headSegment;
    size = 0;
    headSegment = 0;
    tailSegment = 0;
    while (segment != 0) {
      long next = UnsafeApi.getLong(segment + NEXT);
      NativeMemory.free(segment);
      segment = next;
    }
  }
}
