package dev.reclaim.anchor;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * What a scan puts on a guard to declare it stuck.
 *
 * <p>The paper swaps the flags, the timestamp and the anchor with one 128-bit CAS, which the JVM
 * lacks. Here the mark goes on first, which stops the guard from getting any farther without hazard
 * pointers. Only then are the timestamp and the anchor read, by whichever scan comes by.
 */
final class Mark {
  /** Stands for the idle state on a guard that is borrowed, or will be, but has touched nothing. */
  static final Mark RESTING = new Mark();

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
