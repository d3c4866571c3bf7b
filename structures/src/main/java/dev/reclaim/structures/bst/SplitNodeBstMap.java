package dev.reclaim.structures.bst;

import dev.reclaim.Reclaimer;
import dev.reclaim.structures.bst.splitnode.SplitNodeTree;

/** An unbalanced search tree whose updates copy a node. {@link SplitNodeTree} has the algorithm. */
public final class SplitNodeBstMap extends SplitNodeTree {
  /** Creates an empty map with room for {@code capacity} entries, from 1 to 2<sup>30</sup>. */
  public SplitNodeBstMap(Reclaimer reclaimer, long capacity) {
    super(reclaimer, capacity);
  }
}
