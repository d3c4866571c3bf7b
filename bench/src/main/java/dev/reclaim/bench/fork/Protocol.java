package dev.reclaim.bench.fork;

import java.io.Serializable;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How a cell is measured. */
public sealed interface Protocol extends Serializable {
  /** Returns the JVMs that a cell takes. */
  int forks();

  /** Returns how long each of them runs the workload, at least. */
  Duration length();

  /**
   * Throughput in slices, for {@code time} in each JVM, and then latency for a quarter of that.
   *
   * @param precision if not null, more than {@code forks} JVMs may be taken to reach it
   */
  record Compare(
      Duration warmup,
      Duration time,
      Duration slice,
      int forks,
      boolean latency,
      @Nullable Precision precision)
      implements Protocol {
    Duration latencyTime() {
      return latency ? time.dividedBy(4) : Duration.ZERO;
    }

    /** Returns the unmeasured time before a slice, which refills the processor's caches. */
    Duration leadIn() {
      return slice.dividedBy(4);
    }

    @Override
    public Duration length() {
      return warmup.plus(time).plus(time.dividedBy(4)).plus(latencyTime());
    }
  }

  /**
   * When a comparison has gone on for long enough.
   *
   * @param share how far an interval may reach from its ratio, such as 0.02
   */
  record Precision(double share, Duration timeLimit) implements Serializable {}

  /**
   * A study of {@code repeat} stalls, with {@code time} before each and after the last.
   *
   * @param untilEnd whether the other threads stop before the last stall does
   * @param stalled how many threads stall together
   * @param scanPause how long a slow reader waits at each step
   */
  record Stalls(
      Duration warmup,
      Duration time,
      Duration stall,
      int repeat,
      boolean untilEnd,
      Park park,
      int stalled,
      Duration scanPause)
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
    UPDATE,
    /** The thread is not parked, but reads the whole structure slowly, again and again. */
    SCAN;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
