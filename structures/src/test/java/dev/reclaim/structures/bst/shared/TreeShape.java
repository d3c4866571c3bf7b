package dev.reclaim.structures.bst.shared;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.collection.LongMap;
import dev.reclaim.structures.bst.shared.NodeView.Role;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Measures a tree that no thread is changing.
 *
 * @param height the nodes on the longest path
 */
public record TreeShape(long nodes, long entries, int height) {
  private record Subtree(long link, int depth, long least, long greatest) {}

  /** Visits every node, and fails if one is out of order, marked or claimed. */
  public static TreeShape of(LongMap map) {
    SearchTree tree = (SearchTree) map;
    long nodes = 0;
    long entries = 0;
    int height = 0;
    try (Guard guard = tree.enter()) {
      Deque<Subtree> pending = new ArrayDeque<>();
      long top = view(tree, guard, tree.sentinel()).right;
      pending.push(new Subtree(top, 1, Long.MIN_VALUE, Long.MAX_VALUE));
      while (!pending.isEmpty()) {
        Subtree at = pending.pop();
        if (NodeView.isEmpty(at.link)) {
          continue;
        }
        NodeView view = view(tree, guard, at.link);
        long key = view.key;
        assertTrue(at.least <= key && key <= at.greatest, () -> key + " is out of order in " + at);
        nodes++;
        entries += view.role == Role.ENTRY ? 1 : 0;
        height = Math.max(height, at.depth);
        long leastRight = view.role == Role.ROUTER ? key : key + 1;
        pending.push(new Subtree(view.left, at.depth + 1, at.least, key - 1));
        pending.push(new Subtree(view.right, at.depth + 1, leastRight, at.greatest));
      }
    }
    return new TreeShape(nodes, entries, height);
  }

  /** Returns the number of nodes that a search for the key visits. */
  public static int depthOf(LongMap map, long key) {
    SearchTree tree = (SearchTree) map;
    try (Guard guard = tree.enter()) {
      int depth = 0;
      for (long link = view(tree, guard, tree.sentinel()).right; !NodeView.isEmpty(link); ) {
        NodeView view = view(tree, guard, link);
        depth++;
        if (view.key == key && view.role != Role.ROUTER) {
          break;
        }
        link = key < view.key ? view.left : view.right;
      }
      return depth;
    }
  }

  private static NodeView view(SearchTree tree, Guard guard, long link) {
    NodeView view = new NodeView(tree.firstWalkSlot);
    view.node = link;
    if (link != tree.sentinel()) {
      guard.hold(view.slot, link);
    }
    assertTrue(tree.read(guard, view), "an operation was left unfinished");
    return view;
  }
}
