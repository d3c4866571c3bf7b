package dev.reclaim.structures.bst.splitnode;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.bst.SplitNodeBstMap;
import dev.reclaim.structures.bst.shared.SearchTreeConformance;
import dev.reclaim.structures.bst.shared.TreeNode;

class SplitNodeBstMapTest extends SearchTreeConformance {
  @Override
  protected OrderedLongMap create(Reclaimer reclaimer, long capacity) {
    return new SplitNodeBstMap(reclaimer, capacity);
  }

  @Override
  protected long link(long node, int side) {
    long contents = SplitNode.wordVolatile(node);
    return side == TreeNode.LEFT
        ? SplitContents.leftLink(contents)
        : SplitContents.rightLink(contents);
  }
}
