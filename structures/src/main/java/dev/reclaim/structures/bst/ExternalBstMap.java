package dev.reclaim.structures.bst;

import dev.reclaim.Reclaimer;
import dev.reclaim.structures.bst.external.ExternalTree;

/**
 * An unbalanced search tree with the entries in its leaves. {@link ExternalTree} has the algorithm.
 */
public final class ExternalBstMap extends ExternalTree {
  /** Creates an empty map with room for {@code capacity} entries, from 1 to 2<sup>30</sup>. */
  public ExternalBstMap(Reclaimer reclaimer, long capacity) {
    super(reclaimer, capacity);
  }
}
