package dev.reclaim.internal.alloc;

/**
 * The sizes that blocks are rounded up to: every multiple of 8 up to 256 bytes, and from there 16
 * evenly spaced sizes for each doubling. Above 256 bytes, rounding wastes less than a sixteenth.
 */
final class SizeClasses {
  private static final int STEP_BITS = 4;
  private static final int STEPS = 1 << STEP_BITS;
  private static final int LEAST_SHIFT = 3;

  private SizeClasses() {}

  /** Returns the number of the smallest class that holds this many bytes. */
  static int classOf(int length) {
    int last = Math.max(length - 1, 0);
    int shift = Math.max(LEAST_SHIFT, 31 - Integer.numberOfLeadingZeros(last) - STEP_BITS);
    return (shift - LEAST_SHIFT) * STEPS + (last >> shift);
  }

  /** Returns the most bytes that a block of the class holds. */
  static int sizeOf(int sizeClass) {
    int doublings = Math.max(0, sizeClass / STEPS - 1);
    return (sizeClass - doublings * STEPS + 1) << (doublings + LEAST_SHIFT);
  }
}
