package dev.reclaim.micrometer;

import dev.reclaim.Reclaimer;
import dev.reclaim.Stats;
import io.micrometer.core.instrument.Clock;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Lets the meters of one scrape share a snapshot. Taking one visits every pool and guard, and
 * figures from different snapshots need not add up.
 */
final class RecentStats {
  private static final long LIFETIME_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Clock clock;
  private @Nullable Stats snapshot;
  private long takenAt;

  RecentStats(Clock clock) {
    this.clock = clock;
  }

  /** The reclaimer is not a field, so that a registry does not keep it reachable. */
  synchronized Stats of(Reclaimer reclaimer) {
    if (snapshot == null || clock.monotonicTime() - takenAt >= LIFETIME_NANOS) {
      snapshot = reclaimer.stats();
      takenAt = clock.monotonicTime();
    }
    return snapshot;
  }
}
