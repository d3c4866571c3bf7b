package dev.reclaim.testkit.internal;

import java.lang.ref.WeakReference;

/**
 * What the {@link RaceDetector} knows of a thread from the borrowing of its outermost guard to the
 * close. Only that thread changes it.
 */
final class Operation {
  /** This operation's index in vector clocks. A later operation takes it over. */
  final int lane;

  /** Where the guard was borrowed. */
  final Site start;

  /** What has happened before the thread's next step. */
  VectorClock clock = VectorClock.ZERO;

  private final RaceDetector detector;
  private final WeakReference<Thread> thread = new WeakReference<>(Thread.currentThread());

  /**
   * How many stretches of code that may synchronize on the heap the thread is in. An exception
   * leaves this too high until the operation ends, which errs towards silence.
   */
  private int heapSyncDepth;

  Operation(RaceDetector detector, int lane, Site start) {
    this.detector = detector;
    this.lane = lane;
    this.start = start;
  }

  void beginHeapSync() {
    heapSyncDepth++;
    syncWithHeap();
  }

  void endHeapSync() {
    syncWithHeap();
    heapSyncDepth = Math.max(0, heapSyncDepth - 1);
  }

  /** Inside such a stretch, a lock may have been taken or dropped next to any access. */
  void syncIfInHeapSync() {
    if (heapSyncDepth > 0) {
      syncWithHeap();
    }
  }

  /** Acquires from the heap's clock and releases to it. */
  void syncWithHeap() {
    clock = detector.joinHeapClock(clock).tick(lane);
  }

  /** Gives up the lane, although the guard was never closed. */
  void abandon() {
    detector.end(this);
  }

  /** Tells whether the thread has ended with its guard open. */
  boolean isAbandoned() {
    Thread owner = thread.get();
    return owner == null || !owner.isAlive();
  }
}
