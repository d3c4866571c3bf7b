package dev.reclaim.structures.bst;

import dev.reclaim.Reclaimer;
import dev.reclaim.structures.bst.internal.InternalTree;

/**
 * An unbalanced search tree with an entry in every node. {@link InternalTree} has the algorithm.
 */
public final class InternalBstMap extends InternalTree {
  /** Creates an empty map with room for {@code capacity} entries, from 1 to 2<sup>30</sup>. */
  public InternalBstMap(Reclaimer reclaimer, long capacity) {
    super(reclaimer, capacity);
  }
}
