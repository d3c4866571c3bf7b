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

  /** Forgets the nodes, which are in the tree. */
  void keep() {
    count = 0;
  }

  /** Gives back the nodes, which a published descriptor has named. */
  void retire(Guard guard, NodePool pool) {
    while (count > 0) {
      guard.retire(pool, nodes[--count]);
    }
  }

  /** Gives back the nodes, if any are left, which no other thread has heard of. */
  void discard(Guard guard, NodePool pool) {
    while (count > 0) {
      guard.discard(pool, nodes[--count]);
    }
  }
}
