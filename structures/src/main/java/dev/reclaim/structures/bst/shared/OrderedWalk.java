package dev.reclaim.structures.bst.shared;

import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;
import dev.reclaim.Ref;
import dev.reclaim.structures.bst.shared.NodeView.Role;
import java.util.ArrayDeque;

/**
 * Visits a changing tree in key order, up or down, with a fixed number of slots.
 *
 * <p>The walk moves a cursor from gap to gap. A gap is an empty link, and lies between two nodes:
 * the one {@code behind} the cursor and the nearest one {@code ahead}. If both are unchanged after
 * the link was seen empty, no key lay between them at that moment, and the cursor can pass the node
 * ahead. That holds even in a tree whose keys move up to ancestors. When any check fails, the walk
 * comes down from the sentinel again and finds its place by the cursor.
 *
 * <p>The ancestors that are still ahead form a stack, which can outgrow the slots. The oldest is
 * then forgotten, and found again by a new descent. One ancestor in every {@value
 * #MILESTONE_SPACING} is kept for such descents to start from, so that a degenerate tree costs its
 * depth once or twice for that many entries, not for every few.
 */
final class OrderedWalk {
  private static final GuardLocal<OrderedWalk> LOCAL = new GuardLocal<>(OrderedWalk::new);
  private static final int MILESTONE_SPACING = 128;

  private final NodeView[] viewOfSlot = new NodeView[Guard.SLOTS];
  private final ArrayDeque<NodeView> spare = new ArrayDeque<>(Guard.SLOTS);
  private final ArrayDeque<NodeView> ahead = new ArrayDeque<>(Guard.SLOTS);
  private NodeView behind;

  /** The height that the stack would have if nothing had been forgotten. */
  private int ancestorsAhead;

  private boolean ascending;
  private long cursor;
  private long last;
  private boolean placed;
  private boolean finished;

  private OrderedWalk() {
    for (int slot = 0; slot < viewOfSlot.length; slot++) {
      viewOfSlot[slot] = new NodeView(slot);
    }
    behind = viewOfSlot[0];
  }

  /** Starts the guard's walk up through the keys from {@code first} to {@code last}. */
  static OrderedWalk ascending(Guard guard, long first, long last) {
    return guard.local(LOCAL).start(true, first, last);
  }

  /** Starts the guard's walk down through the keys from {@code first} to {@code last}. */
  static OrderedWalk descending(Guard guard, long first, long last) {
    return guard.local(LOCAL).start(false, first, last);
  }

  private OrderedWalk start(boolean ascending, long first, long last) {
    this.ascending = ascending;
    this.cursor = first;
    this.last = last;
    placed = false;
    finished = false;
    return this;
  }

  long key() {
    return behind.key;
  }

  long value() {
    return behind.value;
  }

  /** Moves to the next entry; returns false if there is none. */
  boolean advance(SearchTree tree, Guard guard) {
    while (!finished) {
      placed = placed ? descend(tree, guard, behind, farLink(behind)) : descendAfresh(tree, guard);
      placed = placed && recallAncestors(tree, guard) && gapHeld(tree);
      if (placed && passNodeAhead() && behind.role == Role.ENTRY) {
        return true;
      }
    }
    return false;
  }

  private boolean descendAfresh(SearchTree tree, Guard guard) {
    ahead.clear();
    ancestorsAhead = 0;
    spare.clear();
    int step = tree.slotsPerNode;
    for (int slot = tree.firstWalkSlot; slot + step <= Guard.SLOTS; slot += step) {
      spare.addLast(viewOfSlot[slot]);
    }
    behind = spare.removeLast();
    behind.node = tree.sentinel();
    return readOrHelp(tree, guard, behind, behind) && descend(tree, guard, behind, behind.right);
  }

  /** Goes down from a link of {@code parent} to the cursor's gap; false if the tree changed. */
  private boolean descend(SearchTree tree, Guard guard, NodeView parent, long link) {
    while (!NodeView.isEmpty(link)) {
      NodeView view = spare.isEmpty() ? forgetAncestor() : spare.removeLast();
      view.node = link;
      guard.hold(view.slot, link);
      if (!tree.unchanged(parent) || !readOrHelp(tree, guard, parent, view)) {
        return false;
      }
      if (precedes(position(view), cursor)) {
        leaveBehind(view);
        link = farLink(view);
      } else {
        view.rank = ++ancestorsAhead;
        ahead.addLast(view);
        link = view.key == cursor && view.role != Role.ROUTER ? Ref.NULL : nearLink(view);
      }
      parent = view;
    }
    return true;
  }

  private static boolean readOrHelp(SearchTree tree, Guard guard, NodeView parent, NodeView view) {
    if (tree.read(guard, view)) {
      return true;
    }
    tree.help(guard, parent.node, view.node);
    return false;
  }

  /**
   * Forgets the oldest ancestor to free its slot. If that one is a milestone, from which later
   * descents start, and the second oldest is not, it forgets the second oldest instead.
   */
  private NodeView forgetAncestor() {
    NodeView oldest = ahead.removeFirst();
    if (!isMilestone(oldest) || isMilestone(ahead.getFirst())) {
      return oldest;
    }
    NodeView next = ahead.removeFirst();
    ahead.addFirst(oldest);
    return next;
  }

  private static boolean isMilestone(NodeView view) {
    return view.rank % MILESTONE_SPACING == 0;
  }

  /** Finds the nearest ancestor ahead if it was forgotten; false if that takes a fresh descent. */
  private boolean recallAncestors(SearchTree tree, Guard guard) {
    if (ahead.isEmpty()) {
      return ancestorsAhead == 0;
    }
    NodeView nearest = ahead.getLast();
    if (nearest.rank == ancestorsAhead) {
      return true;
    }
    ancestorsAhead = nearest.rank;
    return descend(tree, guard, nearest, nearLink(nearest));
  }

  private boolean gapHeld(SearchTree tree) {
    return tree.unchanged(behind) && (ahead.isEmpty() || tree.unchanged(ahead.getLast()));
  }

  /** Moves the cursor past the nearest node ahead; false if there is none within the range. */
  private boolean passNodeAhead() {
    if (ahead.isEmpty() || precedes(last, position(ahead.getLast()))) {
      finished = true;
      return false;
    }
    NodeView view = ahead.removeLast();
    ancestorsAhead--;
    leaveBehind(view);
    finished = position(view) == last;
    cursor = position(view) + (ascending ? 1 : -1);
    return true;
  }

  private void leaveBehind(NodeView view) {
    spare.addLast(behind);
    behind = view;
  }

  /** Returns the last key that the walk has dealt with once it has passed the node. */
  private long position(NodeView view) {
    // A router's key exceeds some key on its left, so this cannot overflow.
    return ascending && view.role == Role.ROUTER ? view.key - 1 : view.key;
  }

  private boolean precedes(long key, long other) {
    return ascending ? key < other : key > other;
  }

  private long nearLink(NodeView view) {
    return ascending ? view.left : view.right;
  }

  private long farLink(NodeView view) {
    return ascending ? view.right : view.left;
  }
}
