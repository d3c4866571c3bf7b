package dev.reclaim.structures.hash.freezable;

/** The guard's slots. A pair is an even slot and the next, which a walk uses by turns. */
final class Slot {
  static final int TABLE = 0;
  static final int BUCKET = 1;
  static final int PAGE_PAIR = 2;
  static final int OVERFLOW_PAIR = 4;
  static final int PREDECESSOR = 6;

  private Slot() {}

  /** Returns the other slot of a pair. */
  static int other(int slot) {
    return slot ^ 1;
  }
}
