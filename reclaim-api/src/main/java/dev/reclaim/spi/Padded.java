package dev.reclaim.spi;

/** The twin of {@link dev.reclaim.internal.Padded} for this package, whose classes users see. */
@SuppressWarnings("unused")
abstract class Padded {
  private int gap;
  private long p1, p2, p3, p4, p5, p6, p7;
}
