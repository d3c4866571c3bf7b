package dev.reclaim.bench.fork;

import java.io.Serializable;
import java.time.Duration;
import java.util.Locale;

/** How a cell is measured. */
public sealed interface Protocol extends Serializable {
  /** Returns the JVMs that a cell takes. */
  int forks();

  /** Returns how long each of them runs the workload, at least. */
  Duration length();

  /** Throughput under JMH and then, if wanted, latency for a quarter of that time. */
  record Compare(Duration warmup, Duration time, int forks, boolean latency) implements Protocol {
    Duration latencyTime() {
      return latency ? time.dividedBy(4) : Duration.ZERO;
    }

    @Override
    public Duration length() {
      return warmup.plus(time).plus(latencyTime());
    }
  }

  /**
   * A study of {@code repeat} stalls, with {@code time} before each and after the last.
   *
   * @param untilEnd whether the other threads stop before the last stall does
   */
  record Stalls(
      Duration warmup, Duration time, Duration stall, int repeat, boolean untilEnd, Park park)
      implements Protocol {
    /** Tells whether there is a warm-up, which has a stall of its own. */
    boolean rehearses() {
      return !warmup.isZero();
    }

    @Override
    public int forks() {
      return 1;
    }

    @Override
    public Duration length() {
      return warmup
          .plus(time.plus(stall).multipliedBy(repeat))
          .plus(untilEnd ? Duration.ZERO : time);
    }
  }

  /** The kind of operation that the stalled thread is parked in. */
  enum Park {
    READ,
    UPDATE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
