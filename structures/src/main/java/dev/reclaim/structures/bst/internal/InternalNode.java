package dev.reclaim.structures.bst.internal;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.Ref;
import dev.reclaim.structures.bst.shared.ChildSwap;
import dev.reclaim.structures.bst.shared.OpWord;
import dev.reclaim.structures.bst.shared.TreeNode;

/**
 * A node of the internal tree: a {@link TreeNode} and a value word, which searches pass by.
 *
 * <p>Helpers change the value word by CAS, however late, so it must never return to an earlier
 * state. Users' values may. The word therefore holds a value only until its first change. From then
 * on it names an immutable cell, and the node's stamps carry {@link OpWord#TAG} to say so. A helper
 * keeps the old cell in a slot, so that no new cell gets its address. A cell's address could still
 * equal the node's first value. To rule that out, the lowest bit of a word that names a cell is
 * always the opposite of the first value's lowest bit.
 */
final class InternalNode {
  static final int VALUE = TreeNode.SIZE;
  static final int SIZE = VALUE + Long.BYTES;
  static final int CELL_SIZE = Long.BYTES;

  /** The slot for the cell that is being read or replaced. */
  static final int CELL_SLOT = ChildSwap.NAMED_SLOT + 1;

  private static final long PARITY = 1;

  private InternalNode() {}

  /** Fills in a fresh node without children. */
  static void init(long node, long key, long value) {
    TreeNode.init(node, key, OpWord.FIRST_STAMP, OpWord.FIRST_STAMP);
    Memory.setPlain(node + VALUE, value);
  }

  static long valueWord(long node) {
    return Memory.getVolatile(node + VALUE);
  }

  /** Tells whether a node with this stamp keeps its value in a cell. */
  static boolean hasCell(long stamp) {
    return OpWord.isTagged(stamp);
  }

  /** Returns the stamp of a node whose value word has just changed. */
  static long nextWithCell(long stamp) {
    return OpWord.next(stamp) | OpWord.TAG;
  }

  /** Returns the word that names a cell in place of {@code oldWord}, which went with the stamp. */
  static long wordFor(long cell, long oldWord, long stamp) {
    return cell | ((hasCell(stamp) ? oldWord : ~oldWord) & PARITY);
  }

  /** Reads the value word and protects any cell. The caller then confirms the operation word. */
  static long protectValueWord(Guard guard, long node, long stamp) {
    return hasCell(stamp) ? guard.protect(CELL_SLOT, node + VALUE) : valueWord(node);
  }

  /** Returns the value that a confirmed word stands for. */
  static long value(long word, long stamp) {
    return hasCell(stamp) ? Memory.getPlain(Ref.address(word)) : word;
  }
}
