package dev.reclaim.structures.bst.shared;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;

/**
 * The four words that a search reads in a node. A tree may put more after them.
 *
 * <p>A tree hangs from the right link of a sentinel, whose key is never compared. So no key is
 * reserved, and every real node has a parent.
 */
public final class TreeNode {
  public static final int KEY = 0;
  public static final int LEFT = 8;
  public static final int RIGHT = 16;
  public static final int OP = 24;
  public static final int SIZE = 32;

  private TreeNode() {}

  /** Makes the sentinel of an empty tree. */
  public static long newSentinel(NodePool pool) {
    Guard guard = pool.enter();
    try (guard) {
      long sentinel = pool.newRoot(pool.nodeSize());
      init(sentinel, 0, OpWord.FIRST_STAMP, OpWord.FIRST_STAMP);
      return sentinel;
    }
  }

  /** Fills in a node that is not yet published. */
  public static void init(long node, long key, long left, long right) {
    Memory.setPlain(node + KEY, key);
    Memory.setPlain(node + LEFT, left);
    Memory.setPlain(node + RIGHT, right);
    Memory.setPlain(node + OP, OpWord.FIRST_STAMP);
  }

  public static long key(long node) {
    return Memory.getVolatile(node + KEY);
  }

  public static long left(long node) {
    return Memory.getVolatile(node + LEFT);
  }

  public static long right(long node) {
    return Memory.getVolatile(node + RIGHT);
  }

  /** Returns the node's {@linkplain OpWord operation word}. */
  public static long op(long node) {
    return Memory.getVolatile(node + OP);
  }

  public static boolean casOp(long node, long expected, long op) {
    return Memory.compareAndSet(node + OP, expected, op);
  }

  /** Tells whether the node is marked. Only a marked node is ever unlinked. */
  public static boolean isMarked(long node) {
    return OpWord.isMarked(op(node));
  }

  /** Tells whether an unfinished operation has claimed the node. */
  public static boolean isClaimed(long node) {
    return !OpWord.isNull(op(node));
  }

  /** Tells whether {@code child} is still in the tree, at this link of {@code parent}. */
  public static boolean stillLinks(long parent, long link, long child) {
    return Memory.getVolatile(link) == child && !isMarked(parent);
  }
}
