package dev.reclaim.structures.bst.splay;

import static dev.reclaim.structures.bst.shared.TreeNode.LEFT;
import static dev.reclaim.structures.bst.shared.TreeNode.RIGHT;

import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;
import dev.reclaim.Memory;
import dev.reclaim.Ref;
import dev.reclaim.structures.bst.shared.OpWord;
import dev.reclaim.structures.bst.shared.TreeNode;
import dev.reclaim.structures.support.Padded;

/**
 * The path of a descent through a splay tree, one for each guard. It protects the last four nodes,
 * which is as many as one {@link ChainSwap} involves. They are named by how far {@code up} they are
 * from the tip, and the tip may be an empty link.
 */
final class SplayPath extends Padded {
  /** Stands for a child whose parent may have left the tree. The path must be started again. */
  static final long LOST = Ref.NULL;

  private static final GuardLocal<SplayPath> LOCAL = new GuardLocal<>(SplayPath::new);
  private static final int WINDOW = ChainSwap.MAX_LENGTH + 1;

  // A place in the window has these words. One array holds them all, between unused cache lines.
  private static final int NODE = 0;
  private static final int SIDE = 1;
  private static final int STAMP = 2;
  private static final int PLACE_SIZE = 4;
  private static final int PADDING = 8;

  private final long[] places = new long[PADDING + WINDOW * PLACE_SIZE + PADDING];

  /** The fresh nodes of the edit in hand. */
  final FreshNodes fresh = new FreshNodes();

  private int depth;
  private long random = 0x9e3779b97f4a7c15L;

  private SplayPath() {}

  static SplayPath of(Guard guard) {
    return guard.local(LOCAL);
  }

  /** Returns how many links lead from the sentinel to the tip: 1 for the root. */
  int depth() {
    return depth;
  }

  long tip() {
    return node(0);
  }

  long node(int up) {
    return places[place(depth - up) + NODE];
  }

  /** Returns the side of its parent that the node is on. */
  int side(int up) {
    return (int) places[place(depth - up) + SIDE];
  }

  /** Returns the stamp that {@link #readStamps} saw. */
  long stamp(int up) {
    return places[place(depth - up) + STAMP];
  }

  void startAt(long sentinel) {
    depth = 0;
    places[place(0) + NODE] = sentinel;
  }

  /** Goes down from the sentinel to the node with the key, or the empty link where it would be. */
  long seek(Guard guard, long sentinel, long key) {
    while (true) {
      startAt(sentinel);
      long node = sentinel;
      int side = RIGHT;
      for (int level = 1; ; level++) {
        long link = node + side;
        node = protectChild(guard, node, side, level);
        if (node == LOST) {
          break;
        }
        record(level, side, node);
        long nodeKey = OpWord.isNull(node) ? key : TreeNode.key(node);
        if (nodeKey == key) {
          if (Memory.getVolatile(link) != node) {
            break; // A swap ended between the reads of the link and of its parent's claim.
          }
          depth = level;
          return node;
        }
        side = key < nodeKey ? LEFT : RIGHT;
      }
    }
  }

  /**
   * Like {@link #seek}, but records only the last two nodes, and passes claimed nodes without
   * helping. An unlinked node keeps the links that it had in the tree, so where the scheme allows,
   * it is passed too.
   *
   * <p>It falls back on {@code seek} if either of the two nodes above the last is claimed, since
   * that could be an update of this key. It then makes sure that no such update has just ended,
   * which would have marked the parent or changed the link.
   */
  long seekToRead(Guard guard, long sentinel, long key) {
    long grandparent = sentinel;
    long parent = sentinel;
    long link = sentinel + RIGHT;
    for (int level = 1; ; level++) {
      long node = guard.protect(slot(level), link);
      if (guard.mustConfirm() && TreeNode.isMarked(parent)) {
        return seek(guard, sentinel, key);
      }
      long nodeKey = OpWord.isNull(node) ? key : TreeNode.key(node);
      if (nodeKey == key) {
        if (TreeNode.isClaimed(grandparent)
            || !OpWord.isIdle(TreeNode.op(parent))
            || Memory.getVolatile(link) != node) {
          return seek(guard, sentinel, key);
        }
        depth = level;
        places[place(level - 1) + NODE] = parent;
        places[place(level) + NODE] = node;
        return node;
      }
      grandparent = parent;
      parent = node;
      link = node + (key < nodeKey ? LEFT : RIGHT);
    }
  }

  /**
   * Returns a link of the tip as it was while the tip was in the tree, or {@link #LOST}. The child
   * is protected until the next call, in place of the node that is three up.
   */
  long peek(Guard guard, int side) {
    return protectChild(guard, tip(), side, depth + 1);
  }

  /** Makes the child that was last peeked at the tip. */
  void push(int side, long child) {
    record(++depth, side, child);
  }

  /** Goes back up to a node that is still in the window. */
  void pop(int count) {
    depth -= count;
  }

  /**
   * Reads the stamps of the last {@code length} nodes and of their parent. Their links can then be
   * read, and a swap that expects these stamps succeeds only if those links still hold.
   *
   * @return false if the nodes are busy, or are no longer linked to each other
   */
  boolean readStamps(Guard guard, int length) {
    for (int up = length; up >= 0 && !OpWord.isNull(node(up)); up--) {
      long node = node(up);
      long op = TreeNode.op(node);
      if (!OpWord.isIdle(op)) {
        ChainSwap.help(guard, node);
        return false;
      }
      if (up > 0 && Memory.getVolatile(node + side(up - 1)) != node(up - 1)) {
        return false;
      }
      places[place(depth - up) + STAMP] = op;
    }
    return true;
  }

  /** Returns the next of this guard's pseudo-random numbers, from Marsaglia's xorshift. */
  long nextRandom() {
    long next = random ^ (random << 13);
    next ^= next >>> 7;
    next ^= next << 17;
    random = next;
    return next;
  }

  private static long protectChild(Guard guard, long parent, int side, int level) {
    while (true) {
      long child = guard.protect(slot(level), parent + side);
      // Only a marked node leaves the tree, and then its mark stays, so this confirms the child.
      long op = TreeNode.op(parent);
      if (OpWord.isIdle(op)) {
        return child;
      }
      if (OpWord.isMarked(op)) {
        return LOST;
      }
      // The claim may have marked the nodes below, which no search can pass until it is finished.
      ChainSwap.help(guard, parent);
    }
  }

  private void record(int level, int side, long node) {
    places[place(level) + NODE] = node;
    places[place(level) + SIDE] = side;
  }

  private static int slot(int level) {
    return ChainSwap.SLOTS + (level & (WINDOW - 1));
  }

  private static int place(int level) {
    return PADDING + (level & (WINDOW - 1)) * PLACE_SIZE;
  }
}
