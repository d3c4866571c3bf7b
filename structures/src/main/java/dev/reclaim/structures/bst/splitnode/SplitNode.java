package dev.reclaim.structures.bst.splitnode;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Ref;

/**
 * The mutable half of a split node: one word, which names its {@link SplitContents} or a {@link
 * SplitRelocation}. A node whose word is not marked is in the tree.
 */
final class SplitNode {
  static final int SIZE = Long.BYTES;

  /** The node is removed and awaits excision. The word keeps its contents, and is final. */
  private static final long MARKED = 1;

  /** The word names a relocation, of which the node is the source or the destination. */
  private static final long RELOCATING = 2;

  private SplitNode() {}

  static void init(long node, long contents) {
    Memory.setPlain(node, contents);
  }

  static long wordVolatile(long node) {
    return Memory.getVolatile(node);
  }

  static boolean compareAndSetWord(long node, long expected, long word) {
    return Memory.compareAndSet(node, expected, word);
  }

  /**
   * Tries to give a node fresh contents. Retires the old ones if it does, and else discards the
   * fresh.
   */
  static boolean replaceContents(Guard guard, NodePool pool, long node, long old, long fresh) {
    if (compareAndSetWord(node, old, fresh)) {
      guard.retire(pool, old);
      return true;
    }
    guard.discard(pool, fresh);
    return false;
  }

  /** Tells whether the word is just a reference to contents. */
  static boolean isPlain(long word) {
    return (word & Ref.MARKS) == 0;
  }

  static boolean isMarked(long word) {
    return (word & MARKED) != 0;
  }

  static boolean isRelocating(long word) {
    return (word & RELOCATING) != 0;
  }

  static long marked(long contents) {
    return contents | MARKED;
  }

  static long relocating(long relocation) {
    return relocation | RELOCATING;
  }
}
