package dev.reclaim.structures.chunk.longs;

/** The kinds of structural change, which tests count to tell what they have covered. */
enum Reshaping {
  LEAF_COPY,
  LEAF_SPLIT,
  LEAF_MERGE,
  LEAF_BORROW,
  BRANCH_COPY,
  BRANCH_SPLIT,
  BRANCH_MERGE,
  BRANCH_BORROW,
  ROOT_GROWTH,
  ROOT_COLLAPSE,
  /** Not a change of its own: a chunk that a lost attempt had left frozen was copied. */
  THAW;

  /** Names the replacement of one chunk, or two if joined, by one chunk, or two if divided. */
  static Reshaping of(boolean branch, boolean joined, boolean divided) {
    if (joined) {
      return divided
          ? (branch ? BRANCH_BORROW : LEAF_BORROW)
          : (branch ? BRANCH_MERGE : LEAF_MERGE);
    }
    return divided ? (branch ? BRANCH_SPLIT : LEAF_SPLIT) : (branch ? BRANCH_COPY : LEAF_COPY);
  }
}
