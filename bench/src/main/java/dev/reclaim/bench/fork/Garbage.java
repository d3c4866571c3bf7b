package dev.reclaim.bench.fork;

/** An amount of what is retired but not yet freed. */
record Garbage(long nodes, long bytes) {
  static final Garbage NONE = new Garbage(0, 0);

  /** Returns the greater of each figure. */
  Garbage max(Garbage other) {
    return new Garbage(Math.max(nodes, other.nodes), Math.max(bytes, other.bytes));
  }
}
