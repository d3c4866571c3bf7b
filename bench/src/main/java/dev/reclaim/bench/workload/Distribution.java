package dev.reclaim.bench.workload;

import java.util.Locale;

/** How keys, and a priority queue's priorities, are chosen. */
public enum Distribution {
  /** Every key of the range is equally likely. */
  UNIFORM,
  /** Zipf with exponent 0.99. The ranks are shuffled over the range, so hot keys are scattered. */
  ZIPF,
  /** Each insert takes the next key of one sequence, and each removal an old key. */
  ASCENDING,
  /** A priority lies a uniform distance past the last one popped, as in an event simulation. */
  HOLD,
  /** Like {@link #UNIFORM}, but the keys lie far apart, as identifiers and hashes do. */
  SPARSE,
  /** For allocators: like {@link #UNIFORM}, after all blocks gave way to large ones and back. */
  SHIFTED;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
