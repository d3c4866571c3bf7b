package dev.reclaim.structures.bst.splay;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.structures.bst.shared.ChildSwap;
import dev.reclaim.structures.bst.shared.OpWord;
import dev.reclaim.structures.bst.shared.TreeNode;

/**
 * A {@link ChildSwap} that replaces a chain of up to three nodes, each the child of the one before.
 *
 * <p>It claims the chain's parent, marks the chain from the top down, swings the link and lets the
 * parent go. If a node has lost the stamp that the owner saw, it takes the marks off again from the
 * bottom up instead. So a marked node is either out of the tree or below the claim that marked it.
 * A mark needs to name no descriptor, because a search from the sentinel meets the claim first.
 *
 * <p>There is no state word either. A lost stamp never returns, so all threads find the same node
 * unmarkable or else mark them all, and a CAS that comes late fails. Helpers allocate and retire
 * nothing.
 */
final class ChainSwap {
  static final int MAX_LENGTH = 3;

  /** The slots that a swap overwrites: one for the descriptor and one for each node. */
  static final int SLOTS = ChildSwap.NAMED_SLOT + MAX_LENGTH;

  private static final int LENGTH = ChildSwap.SIZE;
  private static final int CHAIN = LENGTH + Long.BYTES;
  private static final int NODE = 0;
  private static final int STAMP = 8;
  private static final int MEMBER_SIZE = 16;

  static final int SIZE = CHAIN + MAX_LENGTH * MEMBER_SIZE;

  private ChainSwap() {}

  /** Fills in a fresh descriptor as {@link ChildSwap#init} does, with an empty chain. */
  static void init(long swap, long link, long parentStamp, long oldChild, long newChild) {
    ChildSwap.init(swap, link, parentStamp, oldChild, newChild);
    Memory.setPlain(swap + LENGTH, 0);
  }

  /** Adds a node at the bottom of a fresh descriptor's chain. The first is the old child. */
  static void append(long swap, long node, long stamp) {
    int index = length(swap);
    Memory.setPlain(member(swap, index) + NODE, node);
    Memory.setPlain(member(swap, index) + STAMP, stamp);
    Memory.setPlain(swap + LENGTH, index + 1);
  }

  /**
   * Finishes the swap with which the caller has claimed the parent, and retires the descriptor and
   * any chain that it unlinked. The caller protects the parent and the whole chain.
   *
   * @return true if the link was swung
   */
  static boolean finishOwn(Guard guard, NodePool swaps, NodePool nodes, long parent, long swap) {
    finish(guard, parent, swap);
    int length = length(swap);
    boolean swung = true;
    for (int index = 0; index < length; index++) {
      swung &= isMarked(swap, index);
    }
    for (int index = 0; swung && index < length; index++) {
      guard.retire(nodes, node(swap, index));
    }
    guard.retire(swaps, swap);
    return swung;
  }

  /** Finishes the swap, if any, that has claimed a protected node. */
  static void help(Guard guard, long parent) {
    // A descriptor is retired only after it has left the operation word, so finding it there
    // confirms it.
    long op = guard.protect(ChildSwap.DESCRIPTOR_SLOT, parent + TreeNode.OP);
    if (!OpWord.isNull(op)) {
      finish(guard, parent, op);
    }
  }

  private static void finish(Guard guard, long parent, long swap) {
    int length = length(swap);
    int marked = 0;
    for (; marked < length; marked++) {
      long node = node(swap, marked);
      guard.hold(ChildSwap.NAMED_SLOT + marked, node);
      // This swap retires nothing while it has the parent, and no other can unlink the child of a
      // node that this one has claimed or marked.
      if (TreeNode.op(parent) != swap) {
        return;
      }
      boolean confirmed = marked == 0 || isMarked(swap, marked - 1);
      if (!confirmed || !ChildSwap.mark(node, stamp(swap, marked))) {
        break;
      }
    }
    if (marked < length) {
      unmark(swap, marked);
    }
    ChildSwap.conclude(parent, swap, marked == length);
  }

  private static void unmark(long swap, int marked) {
    for (int index = marked - 1; index >= 0; index--) {
      long stamp = stamp(swap, index);
      TreeNode.casOp(node(swap, index), OpWord.marked(stamp), OpWord.next(stamp));
    }
  }

  private static boolean isMarked(long swap, int index) {
    return TreeNode.op(node(swap, index)) == OpWord.marked(stamp(swap, index));
  }

  private static int length(long swap) {
    return (int) Memory.getPlain(swap + LENGTH);
  }

  private static long node(long swap, int index) {
    return Memory.getPlain(member(swap, index) + NODE);
  }

  private static long stamp(long swap, int index) {
    return Memory.getPlain(member(swap, index) + STAMP);
  }

  private static long member(long swap, int index) {
    return swap + CHAIN + (long) index * MEMBER_SIZE;
  }
}
