package dev.reclaim.structures.bst.shared;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;

/**
 * The descriptor of a change to one link: claim the parent, swing the link, let the parent go.
 *
 * <p>A swap may have a condition, which is to mark the old child at a given stamp. If the child has
 * changed since, the parent is let go untouched. Without one this is the {@code IInfo} of Ellen et
 * al. and Howley's {@code ChildCASOp}; with one it is their {@code DInfo}.
 *
 * <p>A helper may be arbitrarily late with any of its CASes, and each then fails: the descriptor
 * and the old child are in its slots, so their addresses are not reused, and neither a stamp nor an
 * old child ever returns to its word. The thread that installed the descriptor retires it.
 *
 * <p>If that thread throws an error, its swap stays in the parent until another finishes it. So an
 * operation must help a swap that could change its answer, even if it only reads. Otherwise a key
 * could be reported absent, and then appear without any further update.
 */
public final class ChildSwap {
  /** The slot for the descriptor in hand. */
  public static final int DESCRIPTOR_SLOT = 0;

  /** The slot for a node that a helper knows only from the descriptor. */
  public static final int NAMED_SLOT = 1;

  private static final int LINK = 0;
  private static final int PARENT_STAMP = 8;
  private static final int OLD_CHILD = 16;
  private static final int NEW_CHILD = 24;
  private static final int OLD_CHILD_STAMP = 32;
  public static final int SIZE = 40;

  private static final long UNCONDITIONAL = 0;

  private ChildSwap() {}

  /** Describes the pool of descriptors for a tree of this many entries. */
  public static NodePool.Builder pool(Reclaimer reclaimer, String tree, long entries) {
    return SearchTree.scratchPool(reclaimer, tree + " swaps", SIZE, entries);
  }

  /**
   * Fills in a fresh descriptor.
   *
   * @param parentStamp read before the link was last seen to hold {@code oldChild}
   */
  public static void init(long swap, long link, long parentStamp, long oldChild, long newChild) {
    Memory.setPlain(swap + LINK, link);
    Memory.setPlain(swap + PARENT_STAMP, parentStamp);
    Memory.setPlain(swap + OLD_CHILD, oldChild);
    Memory.setPlain(swap + NEW_CHILD, newChild);
    Memory.setPlain(swap + OLD_CHILD_STAMP, UNCONDITIONAL);
  }

  /** Makes a fresh swap depend on marking the old child while it still has this stamp. */
  public static void requireMark(long swap, long oldChildStamp) {
    Memory.setPlain(swap + OLD_CHILD_STAMP, oldChildStamp);
  }

  /** Returns the stamp that the descriptor took the place of. */
  public static long parentStamp(long swap) {
    return Memory.getPlain(swap + PARENT_STAMP);
  }

  /**
   * Tries a fresh swap and disposes of its descriptor. The parent and old child must be protected.
   *
   * @return true if the link was swung, in which case the caller retires what that unlinked; if
   *     false, no other thread has touched the new child. If this throws, the new child may be
   *     linked now or later, and must not be discarded
   */
  public static boolean run(Guard guard, NodePool swaps, long parent, long swap) {
    if (!claim(guard, swaps, parent, swap)) {
      return false;
    }
    boolean swung = finish(parent, swap);
    guard.retire(swaps, swap);
    return swung;
  }

  /** Installs a fresh descriptor in the parent and protects it, or else discards it. */
  public static boolean claim(Guard guard, NodePool swaps, long parent, long swap) {
    guard.hold(DESCRIPTOR_SLOT, swap);
    if (TreeNode.casOp(parent, parentStamp(swap), swap)) {
      return true;
    }
    guard.hold(DESCRIPTOR_SLOT, Ref.NULL);
    guard.discard(swaps, swap);
    return false;
  }

  /** Finishes another thread's swap, which was protected from the parent's operation word. */
  public static void help(Guard guard, long parent, long swap) {
    long oldChild = Memory.getPlain(swap + OLD_CHILD);
    if (!OpWord.isNull(oldChild)) {
      guard.hold(NAMED_SLOT, oldChild);
    }
    // The old child is retired only after the parent has been let go.
    if (TreeNode.op(parent) == swap) {
      finish(parent, swap);
    }
  }

  private static boolean finish(long parent, long swap) {
    long oldChild = Memory.getPlain(swap + OLD_CHILD);
    long oldChildStamp = Memory.getPlain(swap + OLD_CHILD_STAMP);
    boolean swings = oldChildStamp == UNCONDITIONAL || mark(oldChild, oldChildStamp);
    conclude(parent, swap, swings);
    return swings;
  }

  /** Swings the link if the condition was met, and lets the parent go. */
  public static void conclude(long parent, long swap, boolean swings) {
    if (swings) {
      Memory.compareAndSet(
          Memory.getPlain(swap + LINK),
          Memory.getPlain(swap + OLD_CHILD),
          Memory.getPlain(swap + NEW_CHILD));
    }
    TreeNode.casOp(parent, swap, OpWord.next(parentStamp(swap)));
  }

  /** Every thread gets the same answer, since a mark is final and a lost stamp never returns. */
  public static boolean mark(long node, long stamp) {
    long marked = OpWord.marked(stamp);
    return TreeNode.casOp(node, stamp, marked) || TreeNode.op(node) == marked;
  }
}
