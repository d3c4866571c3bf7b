package dev.reclaim.spi;

import dev.reclaim.Reclaimer;
import dev.reclaim.internal.alloc.Tally;
import dev.reclaim.internal.events.Recorder;

/**
 * Lets a scheme emit Java Flight Recorder events. They cost nothing until a recording is started,
 * and a runtime without the {@code jdk.jfr} module works too. Thread-safe.
 */
public final class Events {
  private Events() {}

  /** Reports that a guard has stayed open for so long that it holds back reclamation. */
  public static void stallDetected(Reclaimer reclaimer, AbstractGuard stalled) {
    if (Recorder.isOn()) {
      Tally tally = stalled.owner.pools.pending();
      Recorder.stall(reclaimer.name(), stalled.borrower(), tally.pending(), tally.pendingBytes());
    }
  }

  /** Reports that reclamation no longer waits for a stalled guard. */
  public static void recovered(Reclaimer reclaimer, AbstractGuard stalled, long copiedNodes) {
    if (Recorder.isOn()) {
      Recorder.recovery(reclaimer.name(), stalled.borrower(), copiedNodes);
    }
  }
}
