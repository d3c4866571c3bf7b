package dev.reclaim.structures.list;

import dev.reclaim.Memory;

/** A node's layout. Only its link changes after publication, and only until the link is frozen. */
final class ListNode {
  static final int BYTES = 24;

  /**
   * The mark on the link of a node that has left the map. Every CAS expects a link without it, so
   * nothing can be inserted or unlinked behind the node.
   */
  static final long FROZEN = 1;

  private static final int NEXT = 0;
  private static final int KEY = 8;
  private static final int VALUE = 16;

  private ListNode() {}

  static void initialize(long node, long key, long value, long next) {
    Memory.setPlain(node + KEY, key);
    Memory.setPlain(node + VALUE, value);
    Memory.setPlain(node + NEXT, next);
  }

  static long key(long node) {
    return Memory.getPlain(node + KEY);
  }

  static long value(long node) {
    return Memory.getPlain(node + VALUE);
  }

  /** Returns the address of the node's link. */
  static long link(long node) {
    return node + NEXT;
  }

  static boolean compareAndSetNext(long node, long expected, long next) {
    return Memory.compareAndSet(node + NEXT, expected, next);
  }

  static boolean isFrozen(long next) {
    return (next & FROZEN) != 0;
  }
}
