package dev.reclaim.spi;

/** Counts of nodes and bytes that add up over caches and pools. See {@link dev.reclaim.Stats}. */
record Tally(
    long allocated,
    long retired,
    long freed,
    long pending,
    long abandoned,
    long bytesInUse,
    long bytesMapped) {
  static final Tally ZERO = ofBytesMapped(0);

  static Tally ofBytesMapped(long bytes) {
    return new Tally(0, 0, 0, 0, 0, 0, bytes);
  }

  Tally plus(Tally other) {
    return new Tally(
        allocated + other.allocated,
        retired + other.retired,
        freed + other.freed,
        pending + other.pending,
        abandoned + other.abandoned,
        bytesInUse + other.bytesInUse,
        bytesMapped + other.bytesMapped);
  }

  /** Returns what a pool's tally becomes when its memory goes, and every node with it. */
  Tally released() {
    return new Tally(allocated, retired, allocated, 0, allocated - freed - pending, 0, 0);
  }
}
