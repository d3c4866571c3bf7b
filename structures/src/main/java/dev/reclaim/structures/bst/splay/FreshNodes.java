package dev.reclaim.structures.bst.splay;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.structures.support.Padded;

/** Remembers the nodes that one attempt at a {@link ChainSwap} allocates, in case it fails. */
final class FreshNodes extends Padded {
  private final long[] nodes = new long[ChainSwap.MAX_LENGTH];
  private int count;

  /** Remembers a node that has just been allocated, and returns it. */
  long add(long node) {
    nodes[count++] = node;
    return node;
  }

  /**
   * Starts an attempt, and forgets the nodes of the last one. Those are either in a tree by now or
   * were leaked by an error, so they must not be freed.
   */
  void forget() {
    count = 0;
  }

  /** Retires the nodes of a failed swap whose descriptor was published. */
  void retire(Guard guard, NodePool pool) {
    while (count > 0) {
      guard.retire(pool, nodes[--count]);
    }
  }

  /** Frees the nodes of a swap whose descriptor was never published. */
  void discard(Guard guard, NodePool pool) {
    while (count > 0) {
      guard.discard(pool, nodes[--count]);
    }
  }
}
