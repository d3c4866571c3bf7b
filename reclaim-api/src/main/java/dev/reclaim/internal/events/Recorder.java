package dev.reclaim.internal.events;

import jdk.jfr.FlightRecorder;
import org.jspecify.annotations.Nullable;

/**
 * Emits Java Flight Recorder events. Until a recording is started no event class is even loaded,
 * and a runtime without the {@code jdk.jfr} module works too. An event that finds no room on the
 * heap is dropped. Thread-safe.
 */
public final class Recorder {
  private static final boolean AVAILABLE = ModuleLayer.boot().findModule("jdk.jfr").isPresent();

  private Recorder() {}

  /** Tells whether events can be recorded now. Call the other methods only if so. */
  public static boolean isOn() {
    return AVAILABLE && FlightRecorder.isInitialized();
  }

  /** A thread has stayed in one operation for so long that it holds back reclamation. */
  public static void stall(String reclaimer, @Nullable Thread stalled, long pending, long bytes) {
    try {
      FlightEvents.Stall.emit(reclaimer, stalled, pending, bytes);
    } catch (OutOfMemoryError ignored) {
      // See the class comment.
    }
  }

  /** Reclamation no longer waits for a stalled thread. */
  public static void recovery(String reclaimer, @Nullable Thread stalled, long copiedNodes) {
    try {
      FlightEvents.Recovery.emit(reclaimer, stalled, copiedNodes);
    } catch (OutOfMemoryError ignored) {
      // See the class comment.
    }
  }

  /** A pool has mapped another slab, and now has this many nodes of that slab's size. */
  public static void poolGrowth(String pool, long capacity, long nodes, long slabBytes) {
    try {
      FlightEvents.PoolGrowth.emit(pool, capacity, nodes, slabBytes);
    } catch (OutOfMemoryError ignored) {
      // See the class comment.
    }
  }

  /** An allocation is about to fail because its pool is at capacity. */
  public static void poolExhaustion(
      String pool, long capacity, long pending, long pendingBytes, @Nullable Thread holder) {
    FlightEvents.PoolExhaustion.emit(pool, capacity, pending, pendingBytes, holder);
  }
}
