package dev.reclaim.structures.bst;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;

/**
 * The descriptor that gives a node of the internal tree a new entry: a new value, or, in a
 * relocation, the key and value of its successor. It is Howley's {@code RelocateOp}, for maps.
 *
 * <p>A relocation first claims the successor, its source. The rewrite takes effect when it claims
 * the destination, and fails if that has changed. While a node's operation word names a rewrite,
 * the node's entry is the one in the descriptor, so readers never see half of it. The state tells a
 * thread at the source what has happened at the destination:
 *
 * <pre>
 *   UNDECIDED -> COMMITTED -> MOVED     the source is then marked
 *   UNDECIDED -> FAILED                 the source is then let go
 * </pre>
 *
 * <p>MOVED is set before the destination is let go. So the source stops speaking for the key before
 * any update can change it at its new place. The thread that made the descriptor retires it.
 */
final class Rewrite {
  private static final int STATE = 0;
  private static final int DESTINATION = 8;
  private static final int DESTINATION_STAMP = 16;
  private static final int SOURCE_STAMP = 24;
  private static final int OLD_KEY = 32;
  private static final int OLD_WORD = 40;
  private static final int NEW_KEY = 48;
  private static final int NEW_WORD = 56;
  private static final int NEW_VALUE = 64;
  private static final int SIZE = 72;

  private static final long UNDECIDED = 0;
  private static final long COMMITTED = 1;
  private static final long MOVED = 2;
  private static final long FAILED = 3;

  private Rewrite() {}

  static NodePool newPool(Reclaimer reclaimer, String tree, long entries) {
    return SearchTree.newScratchPool(reclaimer, tree + " rewrites", SIZE, entries);
  }

  /** Tells whether an operation word names a rewrite. */
  static boolean isNamedBy(long op) {
    return !OpWord.isNull(op) && OpWord.isTagged(op);
  }

  /** Fills in a fresh descriptor and a fresh cell, to give the node at {@code at} this entry. */
  static void init(long rewrite, long cell, Position at, long key, long value) {
    Memory.setPlain(cell, value);
    Memory.setPlain(rewrite + STATE, UNDECIDED);
    Memory.setPlain(rewrite + DESTINATION, at.node);
    Memory.setPlain(rewrite + DESTINATION_STAMP, at.op);
    Memory.setPlain(rewrite + OLD_KEY, at.key);
    Memory.setPlain(rewrite + OLD_WORD, at.valueWord);
    Memory.setPlain(rewrite + NEW_KEY, key);
    Memory.setPlain(rewrite + NEW_WORD, EntryNode.wordFor(cell, at.valueWord, at.op));
    Memory.setPlain(rewrite + NEW_VALUE, value);
  }

  static long destination(long rewrite) {
    return Memory.getPlain(rewrite + DESTINATION);
  }

  static long oldKey(long rewrite) {
    return Memory.getPlain(rewrite + OLD_KEY);
  }

  static long newKey(long rewrite) {
    return Memory.getPlain(rewrite + NEW_KEY);
  }

  static long newValue(long rewrite) {
    return Memory.getPlain(rewrite + NEW_VALUE);
  }

  static boolean isUndecided(long rewrite) {
    return state(rewrite) == UNDECIDED;
  }

  /** Tells whether the destination has its new entry. */
  static boolean isMoved(long rewrite) {
    return state(rewrite) == MOVED;
  }

  /** Publishes a fresh descriptor as a relocation from {@code source}, if that has this stamp. */
  static boolean claimSource(long rewrite, long source, long stamp) {
    Memory.setPlain(rewrite + SOURCE_STAMP, stamp);
    return TreeNode.casOp(source, stamp, word(rewrite));
  }

  /** Tries to claim the destination, which must be protected. The rewrite linearizes here. */
  static boolean claimDestination(long rewrite) {
    return TreeNode.casOp(destination(rewrite), destinationStamp(rewrite), word(rewrite));
  }

  /** Takes a relocation to MOVED or FAILED. The destination must be protected. */
  static void decide(Guard guard, long rewrite) {
    claimDestination(rewrite);
    if (!finishDestination(guard, rewrite)) {
      fail(rewrite);
    }
  }

  /** Records that the destination cannot be claimed any more, unless it has been. */
  static void fail(long rewrite) {
    Memory.compareAndSet(rewrite + STATE, UNDECIDED, FAILED);
  }

  /**
   * Writes the new entry into the destination, which must be protected, and lets it go.
   *
   * @return false if the rewrite does not hold the destination, or no longer does
   */
  static boolean finishDestination(Guard guard, long rewrite) {
    long node = destination(rewrite);
    long stamp = destinationStamp(rewrite);
    long oldWord = Memory.getPlain(rewrite + OLD_WORD);
    if (EntryNode.hasCell(stamp)) {
      guard.hold(EntryNode.CELL_SLOT, oldWord);
    }
    // The old cell is retired only after the destination has been let go.
    if (TreeNode.op(node) != word(rewrite)) {
      return false;
    }
    // Before the key changes: a helper that cannot find the old key takes UNDECIDED for failure.
    Memory.compareAndSet(rewrite + STATE, UNDECIDED, COMMITTED);
    // Late, these CASes fail. A node's key only grows, and its value word never comes back.
    Memory.compareAndSet(node + EntryNode.VALUE, oldWord, Memory.getPlain(rewrite + NEW_WORD));
    Memory.compareAndSet(node + TreeNode.KEY, oldKey(rewrite), newKey(rewrite));
    Memory.setRelease(rewrite + STATE, MOVED);
    TreeNode.casOp(node, word(rewrite), EntryNode.nextWithCell(stamp));
    return true;
  }

  /** Marks the source of a decided relocation, or lets it go if the relocation failed. */
  static void finishSource(Guard guard, long rewrite, long source) {
    if (state(rewrite) == COMMITTED) {
      guard.hold(ChildSwap.NAMED_SLOT, destination(rewrite));
      // Until MOVED the destination stays claimed, and so in the tree.
      if (state(rewrite) == COMMITTED) {
        finishDestination(guard, rewrite);
      }
    }
    long stamp = Memory.getPlain(rewrite + SOURCE_STAMP);
    long outcome = isMoved(rewrite) ? OpWord.marked(stamp) : OpWord.next(stamp);
    TreeNode.casOp(source, word(rewrite), outcome);
  }

  /** Retires a rewrite that has left both nodes, and the cell that it made needless. */
  static void retire(Guard guard, NodePool rewrites, NodePool cells, long rewrite) {
    if (!isMoved(rewrite)) {
      guard.retire(cells, Ref.address(Memory.getPlain(rewrite + NEW_WORD)));
    } else if (EntryNode.hasCell(destinationStamp(rewrite))) {
      guard.retire(cells, Ref.address(Memory.getPlain(rewrite + OLD_WORD)));
    }
    guard.retire(rewrites, rewrite);
  }

  private static long state(long rewrite) {
    return Memory.getVolatile(rewrite + STATE);
  }

  private static long destinationStamp(long rewrite) {
    return Memory.getPlain(rewrite + DESTINATION_STAMP);
  }

  private static long word(long rewrite) {
    return rewrite | OpWord.TAG;
  }
}
