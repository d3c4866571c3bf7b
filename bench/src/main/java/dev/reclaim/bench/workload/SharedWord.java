package dev.reclaim.bench.workload;

/** A word in a resource that could be replaced and freed while threads read it. */
public interface SharedWord extends AutoCloseable {
  /** What the word always holds. */
  long VALUE = 0x5EED;

  /** Keeps the resource alive, reads the word, and lets go. */
  long read();

  @Override
  void close();
}
