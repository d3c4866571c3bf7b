package dev.reclaim.structures.bst.splay;

import dev.reclaim.Memory;
import dev.reclaim.structures.bst.shared.OpWord;
import dev.reclaim.structures.bst.shared.TreeNode;

/**
 * A node of the splay tree: a {@link TreeNode} whose key and value never change, and three words
 * that guide restructuring. Those three are read and written with opaque accesses. The races are
 * benign, since a lost write can only make the tree's shape a little worse.
 */
final class SplayNode {
  private static final int VALUE = TreeNode.SIZE;

  /** The accesses that were sampled, or {@link #TOMBSTONE} for as long as the node lives. */
  private static final int COUNT = VALUE + Long.BYTES;

  /** What the subtree weighed when a sweep last came by. */
  private static final int WEIGHT = COUNT + Long.BYTES;

  /** The number of that sweep, negated if the node has been rotated since; 0 if there was none. */
  private static final int SWEEP = WEIGHT + Long.BYTES;

  static final int SIZE = SWEEP + Long.BYTES;

  /** Counts stop here, so that the weight of the largest tree fits a word with room to spare. */
  static final long MAX_COUNT = 1L << 28;

  /** The count of a node whose entry has been removed. */
  static final long TOMBSTONE = -1;

  /** A count takes 2<sup>4</sup> writes to double, however large it is. */
  private static final int COUNT_PRECISION_BITS = 4;

  private SplayNode() {}

  /** Fills in a fresh node that no sweep has seen, and returns it. */
  static long init(long node, long key, long value, long count, long left, long right) {
    TreeNode.init(node, key, firstValue(left), firstValue(right));
    Memory.setPlain(node + VALUE, value);
    Memory.setPlain(node + COUNT, count);
    Memory.setPlain(node + WEIGHT, 0);
    Memory.setPlain(node + SWEEP, 0);
    return node;
  }

  /**
   * Returns the link as a new node should hold it. An empty link's stamp is unique only within its
   * own node, so an empty link starts again from the first stamp.
   */
  private static long firstValue(long link) {
    return OpWord.isNull(link) ? OpWord.FIRST_STAMP : link;
  }

  static long value(long node) {
    return Memory.getPlain(node + VALUE);
  }

  static boolean isTombstone(long node) {
    return count(node) == TOMBSTONE;
  }

  static long count(long node) {
    return Memory.getOpaque(node + COUNT);
  }

  /** Sets the count of a node that is not a tombstone. */
  static void setCount(long node, long count) {
    Memory.setOpaque(node + COUNT, count);
  }

  /**
   * Adds one to the count on average, in the way of Morris's approximate counter: the larger it is,
   * the larger and rarer the steps. So the nodes that are read most are hardly ever written.
   */
  static void countAccess(long node, long randomBits) {
    long count = count(node);
    long step = Math.max(1, Long.highestOneBit(count) >> COUNT_PRECISION_BITS);
    if ((randomBits & (step - 1)) == 0 && count < MAX_COUNT && count != TOMBSTONE) {
      setCount(node, Math.min(count + step, MAX_COUNT));
    }
  }

  /** Returns the weight of the subtree that a link names. */
  static long weight(long link) {
    return OpWord.isNull(link) ? 0 : Memory.getOpaque(link + WEIGHT);
  }

  static long sweep(long node) {
    return Memory.getOpaque(node + SWEEP);
  }

  static void setWeight(long node, long weight, long sweep) {
    Memory.setOpaque(node + WEIGHT, weight);
    Memory.setOpaque(node + SWEEP, sweep);
  }

  /** Returns the link on one side, {@link TreeNode#LEFT} or {@link TreeNode#RIGHT}. */
  static long child(long node, int side) {
    return Memory.getVolatile(node + side);
  }

  static int opposite(int side) {
    return TreeNode.LEFT + TreeNode.RIGHT - side;
  }
}
