package dev.reclaim.anchor;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * What a scan puts on a guard that lags, to declare it stuck.
 *
 * <p>The paper swaps the flags, the timestamp and the anchor with one 128-bit CAS, which the JVM
 * lacks. Here the suspicion goes on first, which stops the guard from getting any farther without
 * hazard pointers. Only then are the timestamp and the anchor read into a {@link Stall}, by
 * whichever scan comes by.
 */
final class Suspicion {
  /**
   * Takes the place of a suspicion on a guard that has loaded no link since it was borrowed. Such a
   * guard holds nothing, so scans treat it as idle and do not suspect it.
   */
  static final Suspicion RESTING = new Suspicion();

  private final AtomicReference<@Nullable Stall> stall = new AtomicReference<>();

  /** Returns the stall, or null if no scan has settled it yet. */
  @Nullable Stall stall() {
    return stall.get();
  }

  /** Returns the one stall that all threads agree on, after recording it if need be. */
  Stall settle(ReadingGuard guard, AnchorReclaimer reclaimer) {
    if (stall.get() == null) {
      Stall proposed = new Stall(reclaimer, guard, this);
      if (stall.compareAndSet(null, proposed) && proposed.isQuarantine()) {
        reclaimer.countRecovery(guard, 0);
      }
    }
    return Objects.requireNonNull(stall.get());
  }
}
