package dev.reclaim.structures.bst.internal;

import static dev.reclaim.structures.bst.shared.TreeNode.LEFT;
import static dev.reclaim.structures.bst.shared.TreeNode.OP;
import static dev.reclaim.structures.bst.shared.TreeNode.RIGHT;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.structures.bst.shared.ChildSwap;
import dev.reclaim.structures.bst.shared.NodeView;
import dev.reclaim.structures.bst.shared.NodeView.Role;
import dev.reclaim.structures.bst.shared.OpWord;
import dev.reclaim.structures.bst.shared.SearchTree;
import dev.reclaim.structures.bst.shared.TreeNode;
import dev.reclaim.structures.support.Capacity;
import dev.reclaim.structures.support.Found;
import dev.reclaim.structures.support.Outcome;
import dev.reclaim.structures.support.Update;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The single-node tree of Howley and Jones, <i>A Non-blocking Internal Binary Search Tree</i>, with
 * {@linkplain OpWord unique nulls}, made into a map. It is not balanced: sorted input makes it a
 * list.
 *
 * <p>Each entry is one {@linkplain InternalNode node}. A node never gains an ancestor, and its key
 * only grows. An insert linearizes when its {@link ChildSwap} swings an empty link. A node with at
 * most one child is removed by marking it, and unlinked afterwards. One with two children takes the
 * entry of its successor in a {@link Relocation}, which linearizes on claiming it, as does a change
 * of value. A lookup writes nothing. The thread whose swap unlinks a node retires it, whoever
 * marked it.
 *
 * <p>Departures from the thesis: values; a miss checks the key of its last right turn, not the
 * stamp; and helpers protect the old child of a swap and find an unclaimed destination by
 * searching.
 */
public abstract class InternalTree extends SearchTree {
  private static final String NAME = "internal-bst";

  private final NodePool nodes;
  private final NodePool cells;
  private final NodePool swaps;
  private final NodePool relocations;
  private final long sentinel;
  private final InternalSearch search;

  /** Creates an empty map with room for {@code capacity} entries, from 1 to 2<sup>30</sup>. */
  protected InternalTree(Reclaimer reclaimer, long capacity) {
    super(InternalNode.CELL_SLOT + 1, 1);
    Capacity.check(NAME, capacity);
    nodes = reclaimer.pool(NAME + " nodes", InternalNode.SIZE, capacity).build();
    cells = newScratchPool(reclaimer, NAME + " cells", InternalNode.CELL_SIZE, capacity);
    swaps = ChildSwap.newPool(reclaimer, NAME, capacity);
    relocations = Relocation.newPool(reclaimer, NAME, capacity);
    sentinel = TreeNode.newSentinel(nodes);
    search = new InternalSearch(sentinel, nodes, cells, swaps);
  }

  @Override
  protected Guard enter() {
    return nodes.enter();
  }

  @Override
  protected boolean lookup(Guard guard, long key, Found found) {
    InternalPosition at = guard.local(InternalPosition.TARGET);
    while (search.find(guard, key, false, at)) {
      long node = at.node;
      long op = OpWord.isIdle(at.op) ? at.op : guard.protect(ChildSwap.DESCRIPTOR_SLOT, node + OP);
      if (Relocation.isNamedBy(op)) {
        long relocation = Ref.address(op);
        if (node == Relocation.destination(relocation) || !Relocation.isMoved(relocation)) {
          return Relocation.newKey(relocation) == key
              && found.set(key, Relocation.newValue(relocation));
        }
        // The key has moved up from here. Unless it is at the last right turn, it was removed
        // since.
        if (search.isBelow(at.lastRight, key)) {
          return false;
        }
      } else if (!OpWord.isMarked(op)) {
        long stamp = OpWord.isNull(op) ? op : ChildSwap.parentStamp(op);
        long word = InternalNode.protectValueWord(guard, node, stamp);
        if (TreeNode.key(node) == key && TreeNode.op(node) == op) {
          return found.set(key, InternalNode.value(word, stamp));
        }
      }
    }
    return false;
  }

  @Override
  protected Outcome update(Guard guard, Update update, long key, long expected, long value) {
    Outcome outcome;
    do {
      outcome = tryUpdate(guard, update, key, expected, value);
    } while (outcome == null);
    return outcome;
  }

  /** Returns null if another operation got in the way. */
  private @Nullable Outcome tryUpdate(
      Guard guard, Update update, long key, long expected, long value) {
    InternalPosition at = guard.local(InternalPosition.TARGET);
    if (!search.find(guard, key, true, at)) {
      if (!update.inserts()) {
        return Outcome.UNCHANGED;
      }
      return insert(guard, at, value) ? Outcome.INSERTED : null;
    }
    if (!readValue(guard, at)) {
      return null;
    }
    if (!update.appliesTo(at.value, expected)) {
      return Outcome.UNCHANGED;
    }
    if (update.removes()) {
      return remove(guard, at) ? Outcome.REMOVED : null;
    }
    return replaceValue(guard, at, value) ? Outcome.REPLACED : null;
  }

  /** Completes a position with its node's value; false if the node is busy or has changed. */
  private boolean readValue(Guard guard, InternalPosition at) {
    if (!OpWord.isIdle(at.op)) {
      search.help(guard, at.node);
      return false;
    }
    at.valueWord = InternalNode.protectValueWord(guard, at.node, at.op);
    if (TreeNode.op(at.node) != at.op) {
      return false;
    }
    at.value = InternalNode.value(at.valueWord, at.op);
    return true;
  }

  private boolean insert(Guard guard, InternalPosition at, long value) {
    if (!OpWord.isIdle(at.op)) {
      search.help(guard, at.parent);
      return false;
    }
    long node = guard.allocate(nodes);
    boolean inserted = false;
    try {
      InternalNode.init(node, at.key, value);
      long swap = guard.allocate(swaps);
      ChildSwap.init(swap, at.link, at.op, at.node, node);
      inserted = ChildSwap.run(guard, swaps, at.parent, swap);
    } finally {
      if (!inserted) {
        guard.discard(nodes, node);
      }
    }
    return inserted;
  }

  private boolean replaceValue(Guard guard, InternalPosition at, long value) {
    long cell = guard.allocate(cells);
    long relocation = Ref.NULL;
    boolean claimed = false;
    try {
      relocation = guard.allocate(relocations);
      Relocation.init(relocation, cell, at, at.key, value);
      guard.hold(ChildSwap.DESCRIPTOR_SLOT, relocation);
      claimed = Relocation.claimDestination(relocation);
    } finally {
      if (!claimed) {
        discardIfAny(guard, relocations, relocation);
        guard.discard(cells, cell);
      }
    }
    if (claimed) {
      Relocation.finishDestination(guard, relocation);
      Relocation.retire(guard, relocations, cells, relocation);
    }
    return claimed;
  }

  private boolean remove(Guard guard, InternalPosition at) {
    boolean relocates =
        !OpWord.isNull(TreeNode.left(at.node)) && !OpWord.isNull(TreeNode.right(at.node));
    InternalPosition leaving = relocates ? guard.local(InternalPosition.SUCCESSOR) : at;
    if (relocates && !findSuccessor(guard, at, leaving)) {
      return false;
    }
    // Taken first, because the removal cannot be undone if the pool turns out to be exhausted.
    long swap = guard.allocateFromReserve(swaps);
    boolean removed = false;
    try {
      removed =
          relocates
              ? relocate(guard, leaving, at)
              : TreeNode.casOp(at.node, at.op, OpWord.marked(at.op));
    } finally {
      if (!removed) {
        guard.discard(swaps, swap);
      }
    }
    if (removed) {
      unlinkMarked(guard, leaving, swap);
    }
    return removed;
  }

  private boolean findSuccessor(Guard guard, InternalPosition at, InternalPosition successor) {
    return search.descendPast(guard, at.node, at.key, successor)
        && successor.node != Ref.NULL
        && readValue(guard, successor);
  }

  /** Moves the source's entry over the destination's, and leaves the source marked. */
  private boolean relocate(Guard guard, InternalPosition source, InternalPosition destination) {
    long cell = guard.allocateFromReserve(cells);
    long relocation = Ref.NULL;
    boolean claimed = false;
    try {
      relocation = guard.allocateFromReserve(relocations);
      Relocation.init(relocation, cell, destination, source.key, source.value);
      guard.hold(ChildSwap.DESCRIPTOR_SLOT, relocation);
      claimed = Relocation.claimSource(relocation, source.node, source.op);
    } finally {
      if (!claimed) {
        discardIfAny(guard, relocations, relocation);
        guard.discard(cells, cell);
      }
    }
    if (!claimed) {
      return false;
    }
    Relocation.decide(guard, relocation);
    Relocation.finishSource(guard, relocation, source.node);
    boolean moved = Relocation.isMoved(relocation);
    Relocation.retire(guard, relocations, cells, relocation);
    return moved;
  }

  /** Sees to it that a marked node leaves the tree, so that none is left when all is quiet. */
  private void unlinkMarked(Guard guard, InternalPosition at, long swap) {
    long key = at.key;
    boolean gone = search.unlink(guard, at.parent, at.link, at.node, swap);
    try {
      while (!gone) {
        gone = search.descendPast(guard, sentinel, key, at);
      }
    } catch (PoolExhaustedException ignored) {
      // The removal has taken effect. The next update to meet the node unlinks it.
    }
  }

  @Override
  protected long sentinel() {
    return sentinel;
  }

  @Override
  protected boolean read(Guard guard, NodeView view) {
    long node = view.node;
    view.stamp = TreeNode.op(node);
    if (!OpWord.isIdle(view.stamp)) {
      return false;
    }
    long word = InternalNode.protectValueWord(guard, node, view.stamp);
    view.set(Role.ENTRY, TreeNode.key(node), 0, TreeNode.left(node), TreeNode.right(node));
    if (!unchanged(view)) {
      return false;
    }
    view.value = InternalNode.value(word, view.stamp);
    return true;
  }

  @Override
  protected boolean unchanged(NodeView view) {
    return TreeNode.op(view.node) == view.stamp;
  }

  @Override
  protected void help(Guard guard, long parent, long node) {
    search.clearWay(guard, parent, parent + (TreeNode.left(parent) == node ? LEFT : RIGHT), node);
  }

  @Override
  protected void free(long node, LongConsumer links) {
    links.accept(TreeNode.left(node));
    links.accept(TreeNode.right(node));
    long op = TreeNode.op(node);
    if (OpWord.isNull(op) && InternalNode.hasCell(op)) {
      cells.free(Ref.address(InternalNode.valueWord(node)));
    }
    nodes.free(node);
  }

  @Override
  public void close() {
    nodes.close(() -> freeSubtree(TreeNode.right(sentinel)), cells, swaps, relocations);
  }
}
