package dev.reclaim.structures.bst.splitnode;

import dev.reclaim.Guard;
import dev.reclaim.Ref;
import dev.reclaim.structures.bst.shared.TreeChanges;
import java.util.ArrayList;
import java.util.List;

/** What {@link TreeChanges} compares in a split-node tree, whose other memory is immutable. */
public final class SplitWords {
  private SplitWords() {}

  /** Returns the word of every node that is linked and is not below a relocation. */
  public static List<Long> of(SplitNodeTree tree) {
    List<Long> words = new ArrayList<>();
    List<Long> nodes = new ArrayList<>(List.of(tree.sentinel()));
    try (Guard guard = tree.enter()) {
      for (int i = 0; i < nodes.size(); i++) {
        guard.hold(0, i == 0 ? Ref.NULL : nodes.get(i));
        long word = guard.protect(1, nodes.get(i));
        words.add(word);
        if (!SplitNode.isRelocating(word)) {
          nodes.add(SplitContents.left(Ref.address(word)));
          nodes.add(SplitContents.right(Ref.address(word)));
          nodes.removeIf(node -> node == Ref.NULL);
        }
      }
    }
    return words;
  }
}
