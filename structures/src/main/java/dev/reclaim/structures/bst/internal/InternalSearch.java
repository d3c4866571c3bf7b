package dev.reclaim.structures.bst.internal;

import static dev.reclaim.structures.bst.shared.TreeNode.LEFT;
import static dev.reclaim.structures.bst.shared.TreeNode.OP;
import static dev.reclaim.structures.bst.shared.TreeNode.RIGHT;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Ref;
import dev.reclaim.structures.bst.shared.AbandonedRelocations;
import dev.reclaim.structures.bst.shared.ChildSwap;
import dev.reclaim.structures.bst.shared.OpWord;
import dev.reclaim.structures.bst.shared.TreeNode;

/**
 * The descents of the internal tree, and the helping that they do on the way.
 *
 * <p>A node is unlinked only after it is marked, and only from an unmarked parent. So a child of an
 * unmarked node is in the tree. A run of marked nodes stays in the tree as long as its first node
 * does. Descents pass over claimed nodes without looking at the descriptor.
 */
final class InternalSearch {
  /**
   * A search has two pairs of slots. Each step moves to the other slot of a pair, and a right turn
   * also to the other pair. That keeps the node, its parent and the last right turn without
   * copying.
   */
  private static final int FIRST_SEARCH_SLOT = 4;

  private static final int OTHER_SLOT = 0b01;
  private static final int OTHER_PAIR = 0b10;

  /** Two slots for a run of marked nodes. */
  private static final int FIRST_RUN_SLOT = 8;

  /** Four slots for {@link #descendPast}, which leaves the search's alone. */
  private static final int FIRST_PAST_SLOT = 12;

  private final long sentinel;
  private final NodePool nodes;
  private final NodePool cells;
  private final NodePool swaps;
  private final AbandonedRelocations abandoned;

  InternalSearch(
      long sentinel,
      NodePool nodes,
      NodePool cells,
      NodePool swaps,
      AbandonedRelocations abandoned) {
    this.sentinel = sentinel;
    this.nodes = nodes;
    this.cells = cells;
    this.swaps = swaps;
    this.abandoned = abandoned;
  }

  /**
   * Like {@link #find}, but does not report a miss while a {@link ChildSwap} has claimed the last
   * node: it could be an insert of this key.
   */
  boolean findOrRuleOut(Guard guard, long key, boolean unlinks, InternalPosition at) {
    while (!find(guard, key, unlinks, at)) {
      if (OpWord.isNull(at.op) || Relocation.isNamedBy(at.op)) {
        return false;
      }
      help(guard, at.parent);
    }
    return true;
  }

  /**
   * Finds a node with the key that was unmarked when it was reached, or learns that there is none.
   *
   * @param unlinks whether to unlink the marked nodes on the way. If not, nothing is written, and
   *     only {@code node}, {@code op} and {@code lastRight} of a found position are valid
   */
  private boolean find(Guard guard, long key, boolean unlinks, InternalPosition at) {
    boolean done;
    do {
      done = tryFind(guard, key, unlinks, at);
    } while (!done);
    return !OpWord.isNull(at.node);
  }

  private boolean tryFind(Guard guard, long key, boolean unlinks, InternalPosition at) {
    long parent = sentinel;
    long lastRight = parent;
    long link = parent + RIGHT;
    long op = TreeNode.op(parent);
    int slot = FIRST_SEARCH_SLOT;
    long node = guard.protect(slot, link);
    while (!OpWord.isNull(node)) {
      op = TreeNode.op(node);
      if (OpWord.isMarked(op)) {
        if (unlinks) {
          helpUnlink(guard, parent, link, node);
          return false;
        }
        node = passMarked(guard, key, parent, link, node, slot);
        if (node == Ref.NULL) {
          return false;
        }
        continue;
      }
      long nodeKey = TreeNode.key(node);
      if (nodeKey == key) {
        break;
      }
      // One comparison makes a mask, which selects the link, the last right turn and the slot. The
      // JIT may compile three conditionals to a jump, which is mispredicted at every other node.
      long ifRight = key > nodeKey ? -1L : 0L;
      parent = node;
      link = node + LEFT + (ifRight & (RIGHT - LEFT));
      lastRight += ifRight & (node - lastRight);
      slot ^= OTHER_SLOT | ((int) ifRight & OTHER_PAIR);
      node = guard.protect(slot, link);
      if (guard.mustConfirm() && TreeNode.isMarked(parent)) {
        return false;
      }
    }
    at.set(parent, link, node, op, key);
    at.lastRight = lastRight;
    return !OpWord.isNull(node) || (!TreeNode.isMarked(parent) && isBelow(lastRight, key));
  }

  /**
   * Tells whether the key still belongs to the right of the last right turn. If so, no relocation
   * has lifted it above the search: keys only move to the last right turn above them.
   */
  boolean isBelow(long lastRight, long key) {
    return lastRight == sentinel
        || (TreeNode.key(lastRight) < key && !TreeNode.isMarked(lastRight));
  }

  /**
   * Follows the key's path through a run of marked nodes without writing.
   *
   * @return the first unmarked node, which takes over {@code slot}; an empty link if the path ends
   *     or the key's own node is marked; or NULL if the search must start again
   */
  private static long passMarked(
      Guard guard, long key, long parent, long link, long first, int slot) {
    long node = first;
    for (int step = 0; ; step++) {
      long nodeKey = TreeNode.key(node);
      node =
          nodeKey == key
              ? OpWord.FIRST_STAMP
              : guard.protect(FIRST_RUN_SLOT + (step & 1), node + (key > nodeKey ? RIGHT : LEFT));
      if (!TreeNode.stillLinks(parent, link, first)) {
        return Ref.NULL;
      }
      if (OpWord.isNull(node)) {
        return node;
      }
      if (!TreeNode.isMarked(node)) {
        guard.hold(slot, node);
        return TreeNode.isMarked(node) ? Ref.NULL : node;
      }
    }
  }

  /**
   * Goes right from {@code top}, then down to the gap just after the key, and records the last node
   * on the way, or NULL. From the key's own node, that is its successor.
   *
   * <p>It passes idle nodes only. The source of a relocation keeps its key for a while after the
   * destination has been let go. A key that moved up past it would be lost to a search that had it
   * as its last right turn.
   *
   * @return false if a marked or claimed node was in the way; it has then been helped
   */
  boolean descendPast(Guard guard, long top, long key, InternalPosition at) {
    at.node = Ref.NULL;
    long parent = top;
    long link = top + RIGHT;
    for (int depth = 0; ; depth++) {
      long node = guard.protect(FIRST_PAST_SLOT + (depth & 3), link);
      if (TreeNode.isMarked(parent)) {
        return false;
      }
      if (OpWord.isNull(node)) {
        return true;
      }
      long op = TreeNode.op(node);
      if (!OpWord.isIdle(op)) {
        clearWay(guard, parent, link, node);
        return false;
      }
      at.set(parent, link, node, op, TreeNode.key(node));
      parent = node;
      link = node + (key < at.key ? LEFT : RIGHT);
    }
  }

  /** Helps along whatever keeps a node from being idle. The caller must then start again. */
  void clearWay(Guard guard, long parent, long link, long node) {
    if (TreeNode.isMarked(node)) {
      helpUnlink(guard, parent, link, node);
    } else {
      help(guard, node);
    }
  }

  /** Makes one attempt to unlink a marked node, or to clear the way for the next. */
  private void helpUnlink(Guard guard, long parent, long link, long node) {
    unlink(guard, parent, link, node, guard.allocateFromReserve(swaps));
  }

  /** Tries to unlink a marked node with this fresh descriptor, and retires the node if it does. */
  boolean unlink(Guard guard, long parent, long link, long node, long swap) {
    long stamp = TreeNode.op(parent);
    if (!OpWord.isIdle(stamp) || Memory.getVolatile(link) != node) {
      guard.discard(swaps, swap);
      help(guard, parent);
      return false;
    }
    long left = TreeNode.left(node);
    long child = OpWord.isNull(left) ? TreeNode.right(node) : left;
    // The parent gets a new empty value, not a copy of the node's own empty link. The parent's
    // link may have held that value before, and a late helper's CAS would then succeed.
    ChildSwap.init(swap, link, stamp, node, OpWord.isNull(child) ? OpWord.next(stamp) : child);
    if (!ChildSwap.run(guard, swaps, parent, swap)) {
      return false;
    }
    if (InternalNode.hasCell(TreeNode.op(node))) {
      guard.retire(cells, Ref.address(InternalNode.valueWord(node)));
    }
    guard.retire(nodes, node);
    return true;
  }

  /** Advances any operation that has claimed the node. The caller must then start again. */
  void help(Guard guard, long node) {
    // A descriptor is retired only after it has left the operation word, so finding it there
    // confirms it.
    long op = guard.protect(ChildSwap.DESCRIPTOR_SLOT, node + OP);
    if (Relocation.isNamedBy(op)) {
      helpRelocation(guard, node, Ref.address(op));
    } else if (!OpWord.isNull(op)) {
      ChildSwap.help(guard, node, op);
    }
  }

  private void helpRelocation(Guard guard, long node, long relocation) {
    if (node == Relocation.destination(relocation)) {
      Relocation.finishDestination(guard, relocation);
    } else if (Relocation.isUndecided(relocation)) {
      helpDecide(guard, relocation);
    } else {
      Relocation.finishSource(guard, relocation, node);
    }
  }

  /**
   * Decides a relocation that was met at its source. An unclaimed destination may have been removed
   * and retired, so the address in the descriptor cannot be confirmed. The helper therefore
   * searches for the destination by its key, which protects it.
   */
  private void helpDecide(Guard guard, long relocation) {
    InternalPosition at = guard.local(InternalPosition.TARGET);
    if (!find(guard, Relocation.oldKey(relocation), false, at)
        || at.node != Relocation.destination(relocation)) {
      Relocation.fail(relocation);
    } else if (Relocation.mayBeAbandoned(relocation, abandoned)) {
      Relocation.cancel(guard, relocation);
    } else if (Relocation.isUndecided(relocation)) {
      // The owner protects the destination until the decision, so the node that was found is the
      // destination, and not a newer one at its address.
      Relocation.decide(guard, relocation);
    }
  }
}
