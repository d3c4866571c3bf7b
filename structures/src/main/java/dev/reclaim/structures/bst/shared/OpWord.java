package dev.reclaim.structures.bst.shared;

/**
 * The values of a node's operation word, which every change to the node must first claim by CAS.
 *
 * <pre>
 *   version    T 0 1   a stamp: the node is idle
 *   version    T 1 1   a marked stamp: the node is frozen, and about to be unlinked
 *   descriptor T 0 0   an operation has claimed the node, and any thread may finish it
 * </pre>
 *
 * <p>Stamps are Howley's unique nulls. An operation that lets go of a node leaves the next stamp
 * behind, so a node never has the same one twice, and no finished descriptor has to be kept as a
 * version. A thread that reads a stamp, then other fields, then the same stamp, has seen them all
 * at one moment. An empty link holds a stamp too, so that it differs from each earlier empty value
 * of that link. The version has 61 bits, which last 70 years at one update a nanosecond.
 *
 * <p>A node that is reused starts again from {@link #FIRST_STAMP}, so stamps can be compared only
 * while the node is protected. The bit {@code T} is a tree's to use.
 */
public final class OpWord {
  private static final long STAMP = 1;
  private static final long MARK = 2;
  private static final long VERSION_STEP = 8;

  /**
   * The bit that a tree may set in a stamp, where it survives {@link #next}, or in a descriptor.
   */
  public static final long TAG = 4;

  /** The operation word of a new node, and the value of its empty links. */
  public static final long FIRST_STAMP = STAMP;

  private OpWord() {}

  /** Tells whether a link is empty, or an operation word names no descriptor. */
  public static boolean isNull(long word) {
    return (word & STAMP) != 0;
  }

  /** Tells whether an operation word is an unmarked stamp, which an operation may claim. */
  public static boolean isIdle(long word) {
    return (word & (STAMP | MARK)) == STAMP;
  }

  /** Tells whether an operation word is a marked stamp. A node without one is still in the tree. */
  public static boolean isMarked(long word) {
    return (word & MARK) != 0;
  }

  public static boolean isTagged(long word) {
    return (word & TAG) != 0;
  }

  /** Returns the stamp with a mark. It keeps its version, which tells who marked the node. */
  public static long marked(long stamp) {
    return stamp | MARK;
  }

  /** Returns the unmarked stamp that follows this one. */
  public static long next(long stamp) {
    return (stamp & ~MARK) + VERSION_STEP;
  }
}
