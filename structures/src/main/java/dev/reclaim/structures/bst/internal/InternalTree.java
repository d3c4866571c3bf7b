package dev.reclaim.structures.bst.internal;

import static dev.reclaim.structures.bst.shared.TreeNode.LEFT;
import static dev.reclaim.structures.bst.shared.TreeNode.OP;
import static dev.reclaim.structures.bst.shared.TreeNode.RIGHT;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.structures.bst.shared.AbandonedRelocations;
import dev.reclaim.structures.bst.shared.ChildSwap;
import dev.reclaim.structures.bst.shared.NodeView;
import dev.reclaim.structures.bst.shared.NodeView.Role;
import dev.reclaim.structures.bst.shared.OpWord;
import dev.reclaim.structures.bst.shared.SearchTree;
import dev.reclaim.structures.bst.shared.TreeNode;
import dev.reclaim.structures.support.Capacity;
import dev.reclaim.structures.support.Found;
import dev.reclaim.structures.support.Outcome;
import dev.reclaim.structures.support.PoolFamily;
import dev.reclaim.structures.support.Preload;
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
 * most one child is removed by marking it, and unlinked afterwards. A node with two children is
 * given its successor's entry by a {@link Relocation}, and a change of value is a relocation too.
 * Both linearize when they claim the node. A lookup writes nothing, unless it misses at a link that
 * an insert has claimed. The thread whose swap unlinks a node retires it, whoever marked it.
 *
 * <p>Departures from the thesis: nodes have values; a miss checks the key of its last right turn,
 * not the stamp; and helpers protect the old child of a swap and find an unclaimed destination by
 * searching.
 */
public abstract class InternalTree extends SearchTree {
  private static final String NAME = "internal-bst";

  static {
    Preload.classes(InternalNode.class, InternalPosition.class, Relocation.class);
  }

  private final NodePool nodes;
  private final NodePool cells;
  private final NodePool swaps;
  private final NodePool relocations;
  private final long sentinel;
  private final AbandonedRelocations abandoned = new AbandonedRelocations();
  private final InternalSearch search;

  /** Creates an empty map with room for {@code capacity} entries, from 1 to 2<sup>30</sup>. */
  protected InternalTree(Reclaimer reclaimer, long capacity) {
    super(InternalNode.CELL_SLOT + 1, 1);
    Capacity.check(NAME, capacity);
    PoolFamily family = new PoolFamily();
    try {
      nodes = family.add(reclaimer.pool(NAME + " nodes", InternalNode.SIZE, capacity));
      cells = family.add(scratchPool(reclaimer, NAME + " cells", InternalNode.CELL_SIZE, capacity));
      swaps = family.add(ChildSwap.pool(reclaimer, NAME, capacity));
      relocations =
          family.add(scratchPool(reclaimer, NAME + " relocations", Relocation.SIZE, capacity));
      sentinel = TreeNode.newSentinel(nodes);
      search = new InternalSearch(sentinel, nodes, cells, swaps, abandoned);
    } catch (RuntimeException | Error e) {
      family.abandon();
      throw e;
    }
  }

  @Override
  protected NodePool pool() {
    return nodes;
  }

  @Override
  protected boolean lookup(Guard guard, long key, Found found) {
    InternalPosition at = guard.local(InternalPosition.TARGET);
    while (search.findOrRuleOut(guard, key, false, at)) {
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
    if (!search.findOrRuleOut(guard, key, true, at)) {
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
    long swap = Ref.NULL;
    try {
      swap = guard.allocate(swaps);
    } finally {
      if (swap == Ref.NULL) {
        guard.discard(nodes, node);
      }
    }
    InternalNode.init(node, at.key, value);
    ChildSwap.init(swap, at.link, at.op, at.node, node);
    if (ChildSwap.run(guard, swaps, at.parent, swap)) {
      return true;
    }
    guard.discard(nodes, node);
    return false;
  }

  private boolean replaceValue(Guard guard, InternalPosition at, long value) {
    long relocation = newRelocation(guard, at, at.key, value, /* fromReserve= */ false);
    if (!Relocation.claimDestination(relocation)) {
      Relocation.discard(guard, relocations, cells, relocation);
      return false;
    }
    Relocation.finishDestination(guard, relocation);
    Relocation.retire(guard, relocations, cells, relocation);
    return true;
  }

  /** Returns a fresh, protected descriptor that would give the destination this entry. */
  private long newRelocation(
      Guard guard, InternalPosition destination, long key, long value, boolean fromReserve) {
    long cell = fromReserve ? guard.allocateFromReserve(cells) : guard.allocate(cells);
    long relocation = Ref.NULL;
    try {
      relocation =
          fromReserve ? guard.allocateFromReserve(relocations) : guard.allocate(relocations);
    } finally {
      if (relocation == Ref.NULL) {
        guard.discard(cells, cell);
      }
    }
    Relocation.init(relocation, cell, destination, key, value);
    guard.hold(ChildSwap.DESCRIPTOR_SLOT, relocation);
    return relocation;
  }

  private boolean remove(Guard guard, InternalPosition at) {
    boolean relocates =
        !OpWord.isNull(TreeNode.left(at.node)) && !OpWord.isNull(TreeNode.right(at.node));
    InternalPosition leaving = relocates ? guard.local(InternalPosition.SUCCESSOR) : at;
    if (relocates && !findSuccessor(guard, at, leaving)) {
      return false;
    }
    // The swap that will unlink the node is allocated first, while the removal can still fail for
    // want of room. It stays private until unlinkMarked, so the finally block may discard it.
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
    long relocation =
        newRelocation(guard, destination, source.key, source.value, /* fromReserve= */ true);
    boolean claimed;
    boolean threw = true;
    try {
      claimed = Relocation.claimSource(relocation, source.node, source.op, abandoned);
      if (claimed) {
        Relocation.decide(guard, relocation);
      }
      threw = false;
    } finally {
      if (threw) {
        abandoned.latest = relocation;
      }
    }
    if (!claimed) {
      Relocation.discard(guard, relocations, cells, relocation);
      return false;
    }
    Relocation.finishSource(guard, relocation, source.node);
    boolean moved = Relocation.isMoved(relocation);
    Relocation.retire(guard, relocations, cells, relocation);
    return moved;
  }

  /** Unlinks a marked node, unless another thread does, so that an idle tree holds none. */
  private void unlinkMarked(Guard guard, InternalPosition at, long swap) {
    long key = at.key;
    try {
      boolean gone = search.unlink(guard, at.parent, at.link, at.node, swap);
      while (!gone) {
        gone = search.descendPast(guard, sentinel, key, at);
      }
    } catch (PoolExhaustedException | OutOfMemoryError ignored) {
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
    // A node that is still claimed was left so by an error. Its cell, if it has one, is leaked.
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
