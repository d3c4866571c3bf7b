package dev.reclaim.structures.support;

/**
 * Keeps a subclass's fields off the cache line of the object before it. For per-guard objects that
 * every operation writes, which the collector tends to move next to each other.
 */
@SuppressWarnings("unused")
public abstract class Padded {
  private int gap;
  private long p1, p2, p3, p4, p5, p6, p7;
}
