package dev.reclaim.structures.bst;

import static dev.reclaim.structures.bst.TreeNode.LEFT;
import static dev.reclaim.structures.bst.TreeNode.OP;
import static dev.reclaim.structures.bst.TreeNode.RIGHT;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.structures.bst.NodeView.Role;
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
 * <p>Each entry is one {@linkplain EntryNode node}. A node never gains an ancestor, and its key
 * only grows. An insert linearizes when its {@link ChildSwap} swings an empty link. A node with at
 * most one child is removed by marking it, and unlinked afterwards. One with two children takes the
 * entry of its successor in a {@link Rewrite}, which linearizes on claiming it, as does a change of
 * value. A lookup writes nothing. The thread whose swap unlinks a node retires it, whoever marked
 * it.
 *
 * <p>Departures from the thesis: values; a miss checks the key of its last right turn, not the
 * stamp; and helpers protect the old child of a swap and find an unclaimed destination by
 * searching.
 */
public final class InternalBstMap extends SearchTree {
  private static final String NAME = "internal-bst";

  private final NodePool nodes;
  private final NodePool cells;
  private final NodePool swaps;
  private final NodePool rewrites;
  private final long sentinel;
  private final InternalSearch search;

  /** Creates an empty map with room for {@code capacity} entries, from 1 to 2<sup>30</sup>. */
  public InternalBstMap(Reclaimer reclaimer, long capacity) {
    super(EntryNode.CELL_SLOT + 1, 1);
    Capacity.check(NAME, capacity);
    nodes = reclaimer.pool(NAME + " nodes", EntryNode.SIZE, capacity).build();
    cells = newScratchPool(reclaimer, NAME + " cells", EntryNode.CELL_SIZE, capacity);
    swaps = ChildSwap.newPool(reclaimer, NAME, capacity);
    rewrites = Rewrite.newPool(reclaimer, NAME, capacity);
    sentinel = TreeNode.newSentinel(nodes);
    search = new InternalSearch(sentinel, nodes, cells, swaps);
  }

  @Override
  protected NodePool pool() {
    return nodes;
  }

  @Override
  protected boolean lookup(Guard guard, long key, Found found) {
    Position at = guard.local(Position.TARGET);
    while (search.find(guard, key, false, at)) {
      long node = at.node;
      long op = OpWord.isIdle(at.op) ? at.op : guard.protect(ChildSwap.DESCRIPTOR_SLOT, node + OP);
      if (Rewrite.isNamedBy(op)) {
        long rewrite = Ref.address(op);
        if (node == Rewrite.destination(rewrite) || !Rewrite.isMoved(rewrite)) {
          return Rewrite.newKey(rewrite) == key && found.set(key, Rewrite.newValue(rewrite));
        }
        // The key has moved up from here. Unless it is at the last right turn, it was removed
        // since.
        if (search.isBelow(at.lastRight, key)) {
          return false;
        }
      } else if (!OpWord.isMarked(op)) {
        long stamp = OpWord.isNull(op) ? op : ChildSwap.parentStamp(op);
        long word = EntryNode.protectValueWord(guard, node, stamp);
        if (TreeNode.key(node) == key && TreeNode.op(node) == op) {
          return found.set(key, EntryNode.value(word, stamp));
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
    Position at = guard.local(Position.TARGET);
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
  private boolean readValue(Guard guard, Position at) {
    if (!OpWord.isIdle(at.op)) {
      search.help(guard, at.node);
      return false;
    }
    at.valueWord = EntryNode.protectValueWord(guard, at.node, at.op);
    if (TreeNode.op(at.node) != at.op) {
      return false;
    }
    at.value = EntryNode.value(at.valueWord, at.op);
    return true;
  }

  private boolean insert(Guard guard, Position at, long value) {
    if (!OpWord.isIdle(at.op)) {
      search.help(guard, at.parent);
      return false;
    }
    long node = guard.allocate(nodes);
    boolean inserted = false;
    try {
      EntryNode.init(node, at.key, value);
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

  private boolean replaceValue(Guard guard, Position at, long value) {
    long cell = guard.allocate(cells);
    long rewrite = Ref.NULL;
    boolean claimed = false;
    try {
      rewrite = guard.allocate(rewrites);
      Rewrite.init(rewrite, cell, at, at.key, value);
      guard.hold(ChildSwap.DESCRIPTOR_SLOT, rewrite);
      claimed = Rewrite.claimDestination(rewrite);
    } finally {
      if (!claimed) {
        discardIfAny(guard, rewrites, rewrite);
        guard.discard(cells, cell);
      }
    }
    if (claimed) {
      Rewrite.finishDestination(guard, rewrite);
      Rewrite.retire(guard, rewrites, cells, rewrite);
    }
    return claimed;
  }

  private boolean remove(Guard guard, Position at) {
    boolean relocates =
        !OpWord.isNull(TreeNode.left(at.node)) && !OpWord.isNull(TreeNode.right(at.node));
    Position leaving = relocates ? guard.local(Position.SUCCESSOR) : at;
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

  private boolean findSuccessor(Guard guard, Position at, Position successor) {
    return search.descendPast(guard, at.node, at.key, successor)
        && successor.node != Ref.NULL
        && readValue(guard, successor);
  }

  /** Moves the source's entry over the destination's, and leaves the source marked. */
  private boolean relocate(Guard guard, Position source, Position destination) {
    long cell = guard.allocateFromReserve(cells);
    long rewrite = Ref.NULL;
    boolean claimed = false;
    try {
      rewrite = guard.allocateFromReserve(rewrites);
      Rewrite.init(rewrite, cell, destination, source.key, source.value);
      guard.hold(ChildSwap.DESCRIPTOR_SLOT, rewrite);
      claimed = Rewrite.claimSource(rewrite, source.node, source.op);
    } finally {
      if (!claimed) {
        discardIfAny(guard, rewrites, rewrite);
        guard.discard(cells, cell);
      }
    }
    if (!claimed) {
      return false;
    }
    Rewrite.decide(guard, rewrite);
    Rewrite.finishSource(guard, rewrite, source.node);
    boolean moved = Rewrite.isMoved(rewrite);
    Rewrite.retire(guard, rewrites, cells, rewrite);
    return moved;
  }

  /** Sees to it that a marked node leaves the tree, so that none is left when all is quiet. */
  private void unlinkMarked(Guard guard, Position at, long swap) {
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
  long sentinel() {
    return sentinel;
  }

  @Override
  boolean read(Guard guard, NodeView view) {
    long node = view.node;
    view.stamp = TreeNode.op(node);
    if (!OpWord.isIdle(view.stamp)) {
      return false;
    }
    long word = EntryNode.protectValueWord(guard, node, view.stamp);
    view.set(Role.ENTRY, TreeNode.key(node), 0, TreeNode.left(node), TreeNode.right(node));
    if (!unchanged(view)) {
      return false;
    }
    view.value = EntryNode.value(word, view.stamp);
    return true;
  }

  @Override
  boolean unchanged(NodeView view) {
    return TreeNode.op(view.node) == view.stamp;
  }

  @Override
  void help(Guard guard, long parent, long node) {
    search.clearWay(guard, parent, parent + (TreeNode.left(parent) == node ? LEFT : RIGHT), node);
  }

  @Override
  void free(long node, LongConsumer links) {
    links.accept(TreeNode.left(node));
    links.accept(TreeNode.right(node));
    long op = TreeNode.op(node);
    if (OpWord.isNull(op) && EntryNode.hasCell(op)) {
      cells.free(Ref.address(EntryNode.valueWord(node)));
    }
    nodes.free(node);
  }

  @Override
  public void close() {
    nodes.close(() -> freeSubtree(TreeNode.right(sentinel)), cells, swaps, rewrites);
  }
}
