package dev.reclaim.structures.bst.splay;

import static dev.reclaim.structures.bst.shared.TreeNode.LEFT;
import static dev.reclaim.structures.bst.shared.TreeNode.RIGHT;

import dev.reclaim.Guard;
import dev.reclaim.structures.bst.shared.OpWord;
import dev.reclaim.structures.bst.shared.TreeNode;

/**
 * Halves the path to one key, by Sleator and Tarjan's semi-splaying from the top down. Each step
 * takes the next three nodes, lifts the second if they lie in a line and the third if not, and
 * moves down one level. A pass can stop between any two steps, and finds its place again by that
 * level.
 */
final class SemiSplay {
  private static final int NODES_PER_STEP = 3;

  private final SplayEditor editor;
  private final long sentinel;

  private boolean active;
  private long key;
  private int level;

  SemiSplay(SplayEditor editor, long sentinel) {
    this.editor = editor;
    this.sentinel = sentinel;
  }

  void start(long key) {
    this.key = key;
    level = 0;
    active = true;
  }

  boolean isActive() {
    return active;
  }

  /** Takes up to {@code steps} steps, and fewer if another thread gets in the way. */
  void advance(Guard guard, int steps) {
    SplayPath path = SplayPath.of(guard);
    path.startAt(sentinel);
    for (int step = 0; step < steps && descendTo(guard, path, level + NODES_PER_STEP); step++) {
      if (path.side(0) == path.side(1)) {
        path.pop(1);
        editor.rotate(guard, path);
      } else {
        editor.rotateTwice(guard, path);
      }
      // A step that lost a race is not tried again, so that a busy node cannot hold up the pass.
      path.pop(path.depth() - level++);
    }
  }

  /** Follows the key; false if the path is lost, or if it ends and the pass with it. */
  private boolean descendTo(Guard guard, SplayPath path, int depth) {
    while (path.depth() < depth) {
      boolean atSentinel = path.depth() == 0;
      long tipKey = TreeNode.key(path.tip());
      int side = atSentinel || key > tipKey ? RIGHT : LEFT;
      long child = path.peek(guard, side);
      if (child == SplayPath.LOST) {
        return false;
      }
      if (OpWord.isNull(child) || (key == tipKey && !atSentinel)) {
        active = false;
        return false;
      }
      path.push(side, child);
    }
    return true;
  }
}
