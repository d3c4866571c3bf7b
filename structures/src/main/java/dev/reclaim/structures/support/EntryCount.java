package dev.reclaim.structures.support;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

/** The number of entries in a map. It stays exact when the heap is full. */
final class EntryCount {
  static {
    // The adder makes its first cell under contention, which is too late to load a class.
    Preload.classes(LongAdder.class.getSuperclass());
  }

  private final LongAdder striped = new LongAdder();
  private final AtomicLong withoutHeap = new AtomicLong();

  /** Counts an update that has taken effect. */
  void record(Outcome outcome) {
    if (outcome == Outcome.INSERTED || outcome == Outcome.REMOVED) {
      long change = outcome == Outcome.INSERTED ? 1 : -1;
      try {
        striped.add(change);
      } catch (OutOfMemoryError noRoomForACell) {
        withoutHeap.addAndGet(change); // The adder allocates before it adds, so it has not.
      }
    }
  }

  /** Returns the count, which is an estimate during updates. It reads every thread's cell. */
  long sum() {
    return Math.max(0, striped.sum() + withoutHeap.get());
  }
}
