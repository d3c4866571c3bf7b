package dev.reclaim.structures.bst.external;

import static dev.reclaim.structures.bst.shared.TreeNode.LEFT;
import static dev.reclaim.structures.bst.shared.TreeNode.OP;
import static dev.reclaim.structures.bst.shared.TreeNode.RIGHT;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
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
import dev.reclaim.structures.support.PoolFamily;
import dev.reclaim.structures.support.Preload;
import dev.reclaim.structures.support.Update;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The leaf-oriented tree of Ellen, Fatourou, Ruppert and van Breugel, <i>Non-blocking Binary Search
 * Trees</i>, with Howley's {@linkplain OpWord unique nulls}. It is not balanced: sorted input makes
 * it a list.
 *
 * <p>Entries are immutable {@linkplain ExternalLeaf leaves}. Routers have two children each, with
 * the keys below their own on the left. Every update is one {@link ChildSwap}, and linearizes when
 * the link swings; a lookup linearizes at a moment when its leaf was in the tree. A router is
 * marked only while its parent is claimed for unlinking it, so an unmarked router is in the tree,
 * and the parent of a marked one that is still linked is unmarked. The thread whose update succeeds
 * retires what that unlinked.
 *
 * <p>Departures from the paper: one sentinel stands for the two infinite keys, a mark names no
 * descriptor, a blocked removal backtracks before it helps, a search confirms each step, and a
 * lookup helps a swap at the end of its path.
 */
public abstract class ExternalTree extends SearchTree {
  private static final String NAME = "external-bst";

  /** A search goes round these slots, so that it always has the last three nodes of its path. */
  private static final int FIRST_PATH_SLOT = 4;

  private static final int PATH_SLOTS = 4;
  private static final long NO_STAMP = 0;

  static {
    Preload.classes(ExternalLeaf.class);
  }

  private final NodePool leaves;
  private final NodePool routers;
  private final NodePool swaps;
  private final long sentinel;

  /** Creates an empty map with room for {@code capacity} entries, from 1 to 2<sup>30</sup>. */
  protected ExternalTree(Reclaimer reclaimer, long capacity) {
    super(ChildSwap.NAMED_SLOT + 1, 1);
    Capacity.check(NAME, capacity);
    PoolFamily family = new PoolFamily();
    try {
      // The reserve is for leaves that take another's place, and so add no entry.
      leaves =
          family.add(reclaimer.pool(NAME + " leaves", ExternalLeaf.SIZE, capacity).reserve(SLACK));
      routers = family.add(reclaimer.pool(NAME + " routers", TreeNode.SIZE, capacity));
      swaps = family.add(ChildSwap.pool(reclaimer, NAME, capacity));
      sentinel = TreeNode.newSentinel(routers);
    } catch (RuntimeException | Error e) {
      family.abandon();
      throw e;
    }
  }

  @Override
  protected NodePool pool() {
    return leaves;
  }

  @Override
  protected boolean lookup(Guard guard, long key, Found found) {
    long leaf;
    do {
      leaf = findLeaf(guard, key);
    } while (leaf == Ref.NULL);
    return holds(leaf, key) && found.set(key, ExternalLeaf.value(leaf));
  }

  /** Returns the link at which the key's path ends, or NULL to try again. */
  private long findLeaf(Guard guard, long key) {
    long grandparent = sentinel;
    long parent = sentinel;
    long parentLink = Ref.NULL;
    long link = sentinel + RIGHT;
    for (int depth = 0; ; depth++) {
      long node = guard.protect(pathSlot(depth), link);
      // A marked router's links are frozen, so both children are safe for as long as it is linked.
      if (guard.mustConfirm()
          && TreeNode.isMarked(parent)
          && !TreeNode.stillLinks(grandparent, parentLink, parent)) {
        return Ref.NULL;
      }
      if (!isRouter(node)) {
        return isSettled(guard, grandparent, parent, link, node) ? node : Ref.NULL;
      }
      grandparent = parent;
      parent = node;
      parentLink = link;
      link = linkTowards(node, key);
    }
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
    long grandparent = sentinel;
    long parent = sentinel;
    long parentLink = Ref.NULL;
    long link = sentinel + RIGHT;
    long node;
    for (int depth = 0; ; depth++) {
      node = guard.protect(pathSlot(depth), link);
      if (TreeNode.isMarked(parent)) {
        help(guard, grandparent, parent);
        return null;
      }
      if (!isRouter(node)) {
        break;
      }
      grandparent = parent;
      parent = node;
      parentLink = link;
      link = linkTowards(node, key);
    }

    boolean present = holds(node, key);
    if (present ? !update.appliesTo(ExternalLeaf.value(node), expected) : !update.inserts()) {
      return isSettled(guard, grandparent, parent, link, node) ? Outcome.UNCHANGED : null;
    }
    long stamp = stampWhileLinked(guard, parent, link, node);
    if (stamp == NO_STAMP) {
      return null;
    }
    if (!update.removes()) {
      Outcome outcome = present ? Outcome.REPLACED : Outcome.INSERTED;
      return store(guard, parent, stamp, link, node, key, value) ? outcome : null;
    }
    boolean removed =
        parent == sentinel
            ? removeOnlyLeaf(guard, stamp, node)
            : removeWithParent(guard, grandparent, parentLink, parent, stamp, node);
    return removed ? Outcome.REMOVED : null;
  }

  /**
   * Tells whether the leaf at the end of a path is still in place, with no swap under way that
   * could change it; helps one if there is. A store claims the leaf's parent, and a removal its
   * grandparent. The link is read last, since a swap may have ended after the search read it.
   */
  private static boolean isSettled(
      Guard guard, long grandparent, long parent, long link, long leaf) {
    if (TreeNode.isClaimed(grandparent)) {
      helpSwap(guard, grandparent);
      return false;
    }
    return stampWhileLinked(guard, parent, link, leaf) != NO_STAMP;
  }

  /** Returns a stamp at which the parent had this child, or helps it and returns NO_STAMP. */
  private static long stampWhileLinked(Guard guard, long parent, long link, long child) {
    long op = TreeNode.op(parent);
    if (!OpWord.isIdle(op)) {
      helpSwap(guard, parent);
      return NO_STAMP;
    }
    return Memory.getVolatile(link) == child ? op : NO_STAMP;
  }

  /**
   * Stores the entry at a link that holds {@code old}. The new leaf replaces an empty link or a
   * leaf with the same key. Any other leaf becomes its sibling under a new router.
   */
  private boolean store(
      Guard guard, long parent, long stamp, long link, long old, long key, long value) {
    long entry = Ref.NULL;
    long sibling = Ref.NULL;
    long router = Ref.NULL;
    long swap = Ref.NULL;
    boolean replaces = holds(old, key);
    try {
      entry = replaces ? guard.allocateFromReserve(leaves) : guard.allocate(leaves);
      if (!replaces && ExternalLeaf.isLeaf(old)) {
        sibling = guard.allocateFromReserve(leaves);
        router = guard.allocate(routers);
      }
      swap = guard.allocate(swaps);
    } finally {
      if (swap == Ref.NULL) {
        discardSubtree(guard, router, sibling, entry);
      }
    }
    long subtree = ExternalLeaf.init(entry, key, value);
    if (router != Ref.NULL) {
      // The sibling is a copy of the old leaf. With the leaf itself, a later removal would bring
      // its address back to this link, and a late helper's CAS would succeed again.
      join(
          router,
          subtree,
          ExternalLeaf.init(sibling, ExternalLeaf.key(old), ExternalLeaf.value(old)));
      subtree = router;
    }
    ChildSwap.init(swap, link, stamp, old, subtree);
    if (!ChildSwap.run(guard, swaps, parent, swap)) {
      discardSubtree(guard, router, sibling, entry);
      return false;
    }
    if (ExternalLeaf.isLeaf(old)) {
      guard.retire(leaves, Ref.address(old));
    }
    return true;
  }

  private void discardSubtree(Guard guard, long router, long sibling, long entry) {
    discardIfAny(guard, routers, router);
    discardIfAny(guard, leaves, sibling);
    discardIfAny(guard, leaves, entry);
  }

  private static void join(long router, long leaf, long other) {
    if (ExternalLeaf.key(leaf) < ExternalLeaf.key(other)) {
      TreeNode.init(router, ExternalLeaf.key(other), leaf, other);
    } else {
      TreeNode.init(router, ExternalLeaf.key(leaf), other, leaf);
    }
  }

  private boolean removeOnlyLeaf(Guard guard, long stamp, long leaf) {
    long swap = guard.allocateFromReserve(swaps);
    ChildSwap.init(swap, sentinel + RIGHT, stamp, leaf, OpWord.next(stamp));
    if (!ChildSwap.run(guard, swaps, sentinel, swap)) {
      return false;
    }
    guard.retire(leaves, Ref.address(leaf));
    return true;
  }

  /** Puts the leaf's sibling in their parent's place. */
  private boolean removeWithParent(
      Guard guard, long grandparent, long parentLink, long parent, long parentStamp, long leaf) {
    long stamp = stampWhileLinked(guard, grandparent, parentLink, parent);
    if (stamp == NO_STAMP) {
      return false;
    }
    // If the parent has changed, this may be the wrong node, but then the mark fails.
    long left = TreeNode.left(parent);
    long sibling = left == leaf ? TreeNode.right(parent) : left;
    long swap = guard.allocateFromReserve(swaps);
    ChildSwap.init(swap, parentLink, stamp, parent, sibling);
    ChildSwap.requireMark(swap, parentStamp);
    if (!ChildSwap.run(guard, swaps, grandparent, swap)) {
      return false;
    }
    guard.retire(routers, parent);
    guard.retire(leaves, Ref.address(leaf));
    return true;
  }

  private static void helpSwap(Guard guard, long router) {
    // A descriptor is retired only after it has left the operation word, so finding it there
    // confirms it.
    long op = guard.protect(ChildSwap.DESCRIPTOR_SLOT, router + OP);
    if (!OpWord.isNull(op)) {
      ChildSwap.help(guard, router, op);
    }
  }

  private static int pathSlot(int depth) {
    return FIRST_PATH_SLOT + (depth & (PATH_SLOTS - 1));
  }

  private static long linkTowards(long router, long key) {
    return router + (key < TreeNode.key(router) ? LEFT : RIGHT);
  }

  private static boolean isRouter(long link) {
    return (link & Ref.MARKS) == 0;
  }

  private static boolean holds(long link, long key) {
    return ExternalLeaf.isLeaf(link) && ExternalLeaf.key(link) == key;
  }

  @Override
  protected long sentinel() {
    return sentinel;
  }

  @Override
  protected boolean read(Guard guard, NodeView view) {
    long node = view.node;
    if (ExternalLeaf.isLeaf(node)) {
      view.set(Role.ENTRY, ExternalLeaf.key(node), ExternalLeaf.value(node), Ref.NULL, Ref.NULL);
      return true;
    }
    view.stamp = TreeNode.op(node);
    view.set(Role.ROUTER, TreeNode.key(node), 0, TreeNode.left(node), TreeNode.right(node));
    return OpWord.isIdle(view.stamp) && unchanged(view);
  }

  /** A leaf never changes and has no children, so confirming it through its parent was enough. */
  @Override
  protected boolean unchanged(NodeView view) {
    return ExternalLeaf.isLeaf(view.node) || TreeNode.op(view.node) == view.stamp;
  }

  @Override
  protected void help(Guard guard, long parent, long node) {
    helpSwap(guard, TreeNode.isMarked(node) ? parent : node);
  }

  @Override
  protected void free(long node, LongConsumer links) {
    if (ExternalLeaf.isLeaf(node)) {
      leaves.free(Ref.address(node));
    } else {
      links.accept(TreeNode.left(node));
      links.accept(TreeNode.right(node));
      routers.free(node);
    }
  }

  @Override
  public void close() {
    leaves.close(() -> freeSubtree(TreeNode.right(sentinel)), routers, swaps);
  }
}
