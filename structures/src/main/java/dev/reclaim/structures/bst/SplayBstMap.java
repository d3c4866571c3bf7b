package dev.reclaim.structures.bst;

import dev.reclaim.Reclaimer;
import dev.reclaim.structures.bst.splay.SplayTree;

/**
 * A search tree whose agent lifts the busiest keys and limits the height. {@link SplayTree} has the
 * algorithm.
 */
public final class SplayBstMap extends SplayTree {
  /** Creates an empty map with room for {@code capacity} entries, from 1 to 2<sup>30</sup>. */
  public SplayBstMap(Reclaimer reclaimer, long capacity) {
    super(reclaimer, capacity);
  }
}
