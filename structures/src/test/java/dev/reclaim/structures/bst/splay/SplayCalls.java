package dev.reclaim.structures.bst.splay;

import dev.reclaim.Guard;
import dev.reclaim.collection.LongMap;
import dev.reclaim.structures.bst.shared.OpWord;
import dev.reclaim.testkit.Call;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.agrona.concurrent.AgentTerminationException;

/** Calls that change a splay tree's shape and not its contents. The model ignores them. */
final class SplayCalls {
  private SplayCalls() {}

  /** Lifts the key's node: by a zig-zag if it is an inner grandchild, and otherwise by a zig. */
  static Call<LongMap> lift(long key) {
    return lift(key, new AtomicIntegerArray(3));
  }

  /** Also counts the call under the number of levels that the node rose. */
  static Call<LongMap> lift(long key, AtomicIntegerArray byLevels) {
    return new Call<>(
        "lift(" + key + ")",
        map -> {
          if (map instanceof SplayTree tree) {
            byLevels.incrementAndGet(lift(tree, key));
          }
          return true;
        });
  }

  /** Returns how many levels the key's node rose, which is 0 if the rotation lost a race. */
  static int lift(SplayTree tree, long key) {
    try (Guard guard = tree.enter()) {
      SplayPath path = SplayPath.of(guard);
      if (OpWord.isNull(path.seek(guard, tree.sentinel(), key)) || path.depth() < 2) {
        return 0;
      }
      if (path.depth() > 2 && path.side(0) != path.side(1)) {
        return tree.editor().rotateTwice(guard, path) ? 2 : 0;
      }
      return tree.editor().rotate(guard, path) ? 1 : 0;
    }
  }

  /** Gives the agent one turn. Like any call, it is refused once the map is closed. */
  static Call<LongMap> restructure() {
    return new Call<>(
        "restructure()",
        map -> {
          try {
            return !(map instanceof SplayTree tree) || turn(tree) >= 0;
          } catch (AgentTerminationException closed) {
            throw new IllegalStateException(closed.getMessage(), closed);
          }
        });
  }

  static int turn(SplayTree tree) {
    return ((SplayRestructurer) tree.restructurer()).doWork();
  }

  /** Runs the agent until it has nothing to do, and returns the turns that it took. */
  static int settle(SplayTree tree) {
    int turns = 0;
    while (turn(tree) > 0) {
      turns++;
    }
    return turns;
  }
}
