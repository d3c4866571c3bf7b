package dev.reclaim.structures.bst.splay;

import static dev.reclaim.structures.bst.shared.TreeNode.LEFT;
import static dev.reclaim.structures.bst.shared.TreeNode.RIGHT;
import static dev.reclaim.structures.bst.splay.SplayNode.child;
import static dev.reclaim.structures.bst.splay.SplayNode.opposite;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Ref;
import dev.reclaim.structures.bst.shared.ChildSwap;
import dev.reclaim.structures.bst.shared.OpWord;
import dev.reclaim.structures.bst.shared.TreeNode;

/**
 * Every change to a splay tree. Each builds a replacement for the end of a {@link SplayPath} in
 * private, and puts it in place with one {@link ChainSwap}. Each leaves every tombstone with two
 * children. All return false, with nothing changed, if another thread got in the way.
 */
final class SplayEditor {
  private enum Edit {
    /** Puts a leaf in an empty link. */
    INSERT(1, false),
    /** Replaces a node by a copy with another value, which revives a tombstone. */
    SET_VALUE(1, false),
    /** Replaces a node that has two children by a tombstone. */
    ENTOMB(1, true),
    /** Replaces a node by its only child, if any. */
    UNLINK(1, true),
    /** Replaces a leaf and the tombstone above it by the leaf's sibling. */
    UNLINK_WITH_TOMBSTONE(2, true),
    ROTATE(2, false),
    ROTATE_TWICE(3, false);

    /** How much of the path is replaced. */
    final int length;

    /** Whether it removes an entry, and so may draw on the reserve. */
    final boolean removes;

    Edit(int length, boolean removes) {
      this.length = length;
      this.removes = removes;
    }
  }

  private final NodePool nodes;
  private final NodePool swaps;
  private final NodePool rotations;

  SplayEditor(NodePool nodes, NodePool swaps, NodePool rotations) {
    this.nodes = nodes;
    this.swaps = swaps;
    this.rotations = rotations;
  }

  /** Stores an entry at the tip, which is the key's node or the empty link where it belongs. */
  boolean store(Guard guard, SplayPath path, long key, long value) {
    return apply(guard, path, OpWord.isNull(path.tip()) ? Edit.INSERT : Edit.SET_VALUE, key, value);
  }

  /** Removes the entry at the tip. */
  boolean remove(Guard guard, SplayPath path) {
    return apply(guard, path, chooseRemoval(path), 0, 0);
  }

  /** Lifts the tip above its parent: a zig. */
  boolean rotate(Guard guard, SplayPath path) {
    return apply(guard, path, Edit.ROTATE, 0, 0);
  }

  /** Lifts the tip, an inner grandchild, above its parent and grandparent: a zig-zag. */
  boolean rotateTwice(Guard guard, SplayPath path) {
    return apply(guard, path, Edit.ROTATE_TWICE, 0, 0);
  }

  private static Edit chooseRemoval(SplayPath path) {
    boolean hasLeft = !OpWord.isNull(TreeNode.left(path.tip()));
    boolean hasRight = !OpWord.isNull(TreeNode.right(path.tip()));
    if (hasLeft && hasRight) {
      return Edit.ENTOMB;
    }
    return hasLeft || hasRight || !SplayNode.isTombstone(path.node(1))
        ? Edit.UNLINK
        : Edit.UNLINK_WITH_TOMBSTONE;
  }

  private boolean apply(Guard guard, SplayPath path, Edit edit, long key, long value) {
    // The choice of a removal rests on links, so it counts only if made after the stamps are read.
    if (!path.readStamps(guard, edit.length) || (edit.removes && chooseRemoval(path) != edit)) {
      return false;
    }
    NodePool pool = edit == Edit.ROTATE || edit == Edit.ROTATE_TWICE ? rotations : swaps;
    long replacement;
    long swap = Ref.NULL;
    path.fresh.forget();
    try {
      replacement = build(guard, path, edit, key, value);
      swap = edit.removes ? guard.allocateFromReserve(pool) : guard.allocate(pool);
    } finally {
      if (swap == Ref.NULL) {
        path.fresh.discard(guard, nodes);
      }
    }
    return swapIn(guard, path, edit, replacement, pool, swap);
  }

  private long build(Guard guard, SplayPath path, Edit edit, long key, long value) {
    long tip = path.tip();
    return switch (edit) {
      case INSERT -> SplayNode.init(allocate(guard, path), key, value, 0, tip, tip);
      case SET_VALUE -> copy(allocate(guard, path), tip, value, Math.max(0, SplayNode.count(tip)));
      case ENTOMB ->
          copy(path.fresh.add(guard.allocateFromReserve(nodes)), tip, 0, SplayNode.TOMBSTONE);
      case UNLINK -> child(tip, OpWord.isNull(TreeNode.left(tip)) ? RIGHT : LEFT);
      case UNLINK_WITH_TOMBSTONE -> child(path.node(1), opposite(path.side(0)));
      case ROTATE -> buildRotation(guard, path);
      case ROTATE_TWICE -> buildDoubleRotation(guard, path);
    };
  }

  private static long copy(long copy, long node, long value, long count) {
    SplayNode.init(
        copy, TreeNode.key(node), value, count, TreeNode.left(node), TreeNode.right(node));
    long sweep = SplayNode.sweep(node);
    SplayNode.setWeight(copy, SplayNode.weight(node), sweep);
    return copy;
  }

  /**
   * Builds this, in which {@code near} is the left.
   *
   * <pre>
   *       parent         node
   *       /    \         /  \
   *     node    c  =>   a   parent
   *     /  \                /    \
   *    a    b              b      c
   * </pre>
   */
  private long buildRotation(Guard guard, SplayPath path) {
    long node = path.node(0);
    long parent = path.node(1);
    int near = path.side(0);
    int far = opposite(near);
    long lowered = join(guard, path, parent, near, child(node, far), child(parent, far));
    return join(guard, path, node, near, child(node, near), lowered);
  }

  /**
   * Builds this, in which {@code near} is the left.
   *
   * <pre>
   *      grandparent
   *       /       \               node
   *    parent      d            /      \
   *    /    \         =>    parent   grandparent
   *   a     node            /   \      /    \
   *         /  \           a     b    c      d
   *        b    c
   * </pre>
   */
  private long buildDoubleRotation(Guard guard, SplayPath path) {
    long node = path.node(0);
    long parent = path.node(1);
    long grandparent = path.node(2);
    int near = path.side(1);
    int far = opposite(near);
    long nearHalf = join(guard, path, parent, near, child(parent, near), child(node, near));
    long farHalf = join(guard, path, grandparent, near, child(node, far), child(grandparent, far));
    return join(guard, path, node, near, nearHalf, farHalf);
  }

  /** Returns a copy of the node with other children, but drops a tombstone that would lack one. */
  private long join(
      Guard guard, SplayPath path, long node, int near, long nearChild, long farChild) {
    long count = SplayNode.count(node);
    if (count == SplayNode.TOMBSTONE && (OpWord.isNull(nearChild) || OpWord.isNull(farChild))) {
      return OpWord.isNull(nearChild) ? farChild : nearChild;
    }
    long left = near == LEFT ? nearChild : farChild;
    long right = near == LEFT ? farChild : nearChild;
    long copy = allocate(guard, path);
    SplayNode.init(copy, TreeNode.key(node), SplayNode.value(node), count, left, right);
    SplayNode.setWeight(copy, 0, -Math.abs(SplayNode.sweep(node)));
    return copy;
  }

  private long allocate(Guard guard, SplayPath path) {
    return path.fresh.add(guard.allocate(nodes));
  }

  private boolean swapIn(
      Guard guard, SplayPath path, Edit edit, long replacement, NodePool pool, long swap) {
    int top = edit.length - 1;
    long parent = path.node(top + 1);
    long stamp = path.stamp(top + 1);
    long newChild = OpWord.isNull(replacement) ? OpWord.next(stamp) : replacement;
    ChainSwap.init(swap, parent + path.side(top), stamp, path.node(top), newChild);
    for (int up = top; up >= 0 && edit != Edit.INSERT; up--) {
      ChainSwap.append(swap, path.node(up), path.stamp(up));
    }
    if (!ChildSwap.claim(guard, pool, parent, swap)) {
      path.fresh.discard(guard, nodes);
      return false;
    }
    boolean swung = ChainSwap.finishOwn(guard, pool, nodes, parent, swap);
    if (!swung) {
      path.fresh.retire(guard, nodes);
    }
    return swung;
  }
}
