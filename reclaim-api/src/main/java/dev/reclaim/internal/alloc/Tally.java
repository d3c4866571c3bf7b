package dev.reclaim.internal.alloc;

/** Counts of nodes and bytes that add up over caches and pools. See {@link dev.reclaim.Stats}. */
public record Tally(
    long allocated,
    long retired,
    long freed,
    long pending,
    long abandoned,
    long bytesInUse,
    long pendingBytes,
    long bytesMapped) {
  /** The tally of nothing. */
  public static final Tally ZERO = new Tally(0, 0, 0, 0, 0, 0, 0, 0);

  /** Returns the sum. */
  public Tally plus(Tally other) {
    return new Tally(
        allocated + other.allocated,
        retired + other.retired,
        freed + other.freed,
        pending + other.pending,
        abandoned + other.abandoned,
        bytesInUse + other.bytesInUse,
        pendingBytes + other.pendingBytes,
        bytesMapped + other.bytesMapped);
  }

  /** Returns what a pool's tally becomes when its memory goes, and every node with it. */
  Tally released() {
    return new Tally(allocated, retired, allocated, 0, allocated - freed - pending, 0, 0, 0);
  }
}
