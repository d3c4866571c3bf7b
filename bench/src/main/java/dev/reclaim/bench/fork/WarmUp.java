package dev.reclaim.bench.fork;

import java.time.Duration;

/** Decides when a warm-up is over: once it has had its time, and its last stretch was quiet. */
public final class WarmUp {
  /** How much longer than it was asked to a warm-up may run or compile. */
  private static final double PATIENCE_SECONDS = 8;

  private final double least;
  private Slice total = Slice.NONE;
  private boolean quiet = true;

  /** Starts a warm-up of at least this length. One of length zero is over at once. */
  public WarmUp(Duration least) {
    this.least = least.toNanos() / 1e9;
  }

  /** Counts a stretch, with the compiling that it caused. */
  public void add(Slice stretch) {
    total = total.plus(stretch);
    quiet = stretch.isQuiet();
  }

  /** Tells whether no further stretch is needed. */
  public boolean isOver() {
    return total.seconds() >= least
        && (quiet
            || Math.max(total.seconds(), total.compilingSeconds()) > least + PATIENCE_SECONDS);
  }
}
