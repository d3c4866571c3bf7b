package dev.reclaim.testkit;

/**
 * Checked mode found a breach of the rules of {@link dev.reclaim.Guard}. The message gives the
 * verdict, the offending lines, and where the node was allocated, retired and freed. The offending
 * access did not take place, unless it was an atomic one in a data race.
 */
public final class OwnershipException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The rule that was broken. */
  public enum Kind {
    /** A freed node was touched, retired or freed again. */
    USE_AFTER_FREE,
    /** An access does not lie wholly within one node, block or root. */
    OUT_OF_BOUNDS,
    /** An address is not a multiple of 8. */
    MISALIGNED,
    /** A node was touched that is neither private to the thread nor in one of its slots. */
    UNPROTECTED,
    /** A node was touched through a slot that it entered only after it had been retired. */
    UNCONFIRMED,
    /** A node was retired or freed after it had been retired. */
    DOUBLE_RETIRE,
    /** A node was discarded after other threads could have reached it. */
    DISCARD_AFTER_PUBLICATION,
    /** What was retired or discarded is not the address of a node of the given pool. */
    NOT_A_NODE,
    /** A guard was used after it was closed. */
    CLOSED_GUARD,
    /** A guard was used by a thread that did not borrow it. */
    FOREIGN_GUARD,
    /** A slot number is out of range. */
    BAD_SLOT,
    /** Nodes were neither freed nor retired when their pool was closed. */
    LEAK,
    /** Nothing orders two threads' accesses to the same bytes; one writes, and one is plain. */
    DATA_RACE
  }

  /** The rule that was broken. */
  private final Kind kind;

  /** Creates an exception whose message starts with the kind. */
  public OwnershipException(Kind kind, String details) {
    super(kind + ": " + details);
    this.kind = kind;
  }

  /** Returns the rule that was broken. */
  public Kind kind() {
    return kind;
  }
}
