package dev.reclaim;

/** A reference is a node's raw address. Nodes are aligned, so three low bits are free for marks. */
public final class Ref {
  /** The reference that names no node. */
  public static final long NULL = 0;

  /** The bits of a reference that a structure may use as it likes. */
  public static final long MARKS = 7;

  private Ref() {}

  /** Returns the address in a reference, without its marks. */
  public static long address(long reference) {
    return reference & ~MARKS;
  }
}
