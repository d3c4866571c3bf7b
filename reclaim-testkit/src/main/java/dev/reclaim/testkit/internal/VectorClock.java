package dev.reclaim.testkit.internal;

import java.util.Arrays;

/** For each {@link Operation}'s lane, the latest time that is known to have passed. Immutable. */
final class VectorClock {
  static final VectorClock ZERO = new VectorClock(new long[0]);

  private final long[] times;

  private VectorClock(long[] times) {
    this.times = times;
  }

  long at(int lane) {
    return lane < times.length ? times[lane] : 0;
  }

  VectorClock tick(int lane) {
    long[] next = Arrays.copyOf(times, Math.max(times.length, lane + 1));
    next[lane]++;
    return new VectorClock(next);
  }

  /** Returns a clock that knows all that either of the two knows. */
  VectorClock join(VectorClock other) {
    if (covers(other)) {
      return this;
    }
    if (other.covers(this)) {
      return other;
    }
    long[] joined = new long[Math.max(times.length, other.times.length)];
    for (int lane = 0; lane < joined.length; lane++) {
      joined[lane] = Math.max(at(lane), other.at(lane));
    }
    return new VectorClock(joined);
  }

  private boolean covers(VectorClock other) {
    for (int lane = 0; lane < other.times.length; lane++) {
      if (other.times[lane] > at(lane)) {
        return false;
      }
    }
    return true;
  }
}
