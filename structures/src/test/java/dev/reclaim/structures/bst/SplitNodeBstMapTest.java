package dev.reclaim.structures.bst;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.OrderedLongMap;

class SplitNodeBstMapTest extends ChildSwapTreeConformance {
  @Override
  protected OrderedLongMap create(Reclaimer reclaimer, long capacity) {
    return new SplitNodeBstMap(reclaimer, capacity);
  }

  @Override
  long link(long node, int side) {
    long contents = SplitNode.wordVolatile(node);
    return side == TreeNode.LEFT
        ? SplitContents.leftLink(contents)
        : SplitContents.rightLink(contents);
  }
}
