package dev.reclaim.internal;

/**
 * Keeps a subclass's fields off the cache line of the object before it. A subclass declares its hot
 * fields as longs and seven more after them, which HotSpot lays out in that order.
 */
@SuppressWarnings("unused")
public abstract class Padded {
  private int gap;
  private long p1, p2, p3, p4, p5, p6, p7;

  /** For subclasses. */
  protected Padded() {}
}
