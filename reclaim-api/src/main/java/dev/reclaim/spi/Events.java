package dev.reclaim.spi;

import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import jdk.jfr.FlightRecorder;
import org.jspecify.annotations.Nullable;

/**
 * Emits Java Flight Recorder events. Until a recording is started no event class is even loaded,
 * and a runtime without the {@code jdk.jfr} module works too. Thread-safe.
 */
public final class Events {
  private static final boolean AVAILABLE = ModuleLayer.boot().findModule("jdk.jfr").isPresent();

  private Events() {}

  /** Reports that a guard has stayed open for so long that it holds back reclamation. */
  public static void stallDetected(Reclaimer reclaimer, AbstractGuard stalled) {
    if (recording()) {
      FlightEvents.Stall.emit(reclaimer, stalled.borrower());
    }
  }

  /** Reports that reclamation no longer waits for a stalled guard. */
  public static void recovered(Reclaimer reclaimer, AbstractGuard stalled, long copiedNodes) {
    if (recording()) {
      FlightEvents.Recovery.emit(reclaimer, stalled.borrower(), copiedNodes);
    }
  }

  static void poolGrew(NodePool pool, long nodes, long slabBytes) {
    if (recording()) {
      FlightEvents.PoolGrowth.emit(pool, nodes, slabBytes);
    }
  }

  static void poolExhausted(NodePool pool, long pending, @Nullable Thread holder) {
    if (recording()) {
      FlightEvents.PoolExhaustion.emit(pool, pending, holder);
    }
  }

  private static boolean recording() {
    return AVAILABLE && FlightRecorder.isInitialized();
  }
}
