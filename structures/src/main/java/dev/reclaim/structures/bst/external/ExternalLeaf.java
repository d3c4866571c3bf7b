package dev.reclaim.structures.bst.external;

import dev.reclaim.Memory;
import dev.reclaim.structures.bst.shared.OpWord;

/**
 * An entry of the external tree, which never changes. A link to a leaf carries a mark that says so,
 * and the methods here take such links.
 */
final class ExternalLeaf {
  static final int SIZE = 16;

  private static final int KEY = 0;
  private static final int VALUE = 8;
  private static final long LEAF_MARK = OpWord.TAG;

  private ExternalLeaf() {}

  /** Fills in a fresh leaf and returns a link to it. */
  static long init(long node, long key, long value) {
    Memory.setPlain(node + KEY, key);
    Memory.setPlain(node + VALUE, value);
    return node | LEAF_MARK;
  }

  static boolean isLeaf(long link) {
    return (link & LEAF_MARK) != 0;
  }

  static long key(long leaf) {
    return Memory.getPlain(leaf - LEAF_MARK + KEY);
  }

  static long value(long leaf) {
    return Memory.getPlain(leaf - LEAF_MARK + VALUE);
  }
}
