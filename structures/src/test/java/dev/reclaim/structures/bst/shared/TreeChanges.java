package dev.reclaim.structures.bst.shared;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.Ref;
import dev.reclaim.collection.LongMap;
import dev.reclaim.structures.bst.InternalBstMap;
import dev.reclaim.structures.bst.SplitNodeBstMap;
import dev.reclaim.structures.bst.splitnode.SplitWords;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.Stepper;
import dev.reclaim.testkit.Subject;
import dev.reclaim.testkit.Trial;
import java.util.ArrayList;
import java.util.List;

/** Finds the switch points of a call at which the tree looks different from the one before. */
public final class TreeChanges {
  private TreeChanges() {}

  public static List<Integer> stepsOf(
      Subject<LongMap> subject, List<Call<LongMap>> setup, Call<LongMap> call) {
    List<Integer> steps = new ArrayList<>();
    try (Trial<LongMap> trial = new Trial<>(subject);
        Stepper caller = new Stepper("caller", () -> call.on(trial.structure()))) {
      trial.compare(setup);
      SearchTree tree = (SearchTree) trial.structure();
      List<Long> before = words(tree);
      for (int step = 1; caller.advance(1); step++) {
        List<Long> now = words(tree);
        if (!now.equals(before)) {
          steps.add(step);
        }
        before = now;
      }
    }
    return steps;
  }

  /** Returns every word of every node that is linked, apart from leaves, which never change. */
  public static List<Long> words(SearchTree tree) {
    if (tree instanceof SplitNodeBstMap split) {
      return SplitWords.of(split);
    }
    int size = tree instanceof InternalBstMap ? TreeNode.SIZE + Long.BYTES : TreeNode.SIZE;
    List<Long> words = new ArrayList<>();
    List<Long> nodes = new ArrayList<>(List.of(tree.sentinel()));
    try (Guard guard = tree.enter()) {
      for (int i = 0; i < nodes.size(); i++) {
        long node = nodes.get(i);
        guard.hold(0, i == 0 ? Ref.NULL : node);
        for (int offset = 0; offset < size; offset += Long.BYTES) {
          words.add(Memory.getVolatile(node + offset));
        }
        for (long link : new long[] {TreeNode.left(node), TreeNode.right(node)}) {
          if ((link & Ref.MARKS) == 0) {
            nodes.add(link);
          }
        }
      }
    }
    return words;
  }
}
