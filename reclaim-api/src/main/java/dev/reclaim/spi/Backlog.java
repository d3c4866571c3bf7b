package dev.reclaim.spi;

/**
 * One guard's counts that decide when it collects. Only its borrower writes them. Other threads
 * read them as hints, which is a benign race.
 */
final class Backlog extends Padded {
  /** A node counts towards a threshold once for each this many bytes, or part of them. */
  static final int BYTES_PER_WEIGHT = 1024;

  /** Retired through this guard, less freed by it. A scheme may hand nodes to another guard. */
  long nodes;

  /** Retired nodes that this guard has ever freed. */
  long freed;

  /** The weight retired since the last collection. */
  long retiredWeight;

  /** The weight allocated since the scheme was last told of it. */
  long allocatedWeight;

  long collections;

  /** The clock's time when the guard last collected. */
  long lastCollected;

  /** {@link #collections} at the last of the rare chores, to tell whether it has moved. */
  long collectionsAtChores;

  @SuppressWarnings("unused")
  private long q1, q2, q3, q4, q5, q6, q7;

  static int weightOf(int bytes) {
    return (bytes + BYTES_PER_WEIGHT - 1) >>> Integer.numberOfTrailingZeros(BYTES_PER_WEIGHT);
  }
}
