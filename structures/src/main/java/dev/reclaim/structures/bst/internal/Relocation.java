package dev.reclaim.structures.bst.internal;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Ref;
import dev.reclaim.structures.bst.shared.AbandonedRelocations;
import dev.reclaim.structures.bst.shared.ChildSwap;
import dev.reclaim.structures.bst.shared.OpWord;
import dev.reclaim.structures.bst.shared.TreeNode;

/**
 * The descriptor that gives a node of the internal tree a new entry: a new value, or, in a
 * relocation, the key and value of its successor. It is Howley's {@code RelocateOp}, for maps.
 *
 * <p>A relocation first claims the successor, its source. The relocation takes effect when it
 * claims the destination, and fails if that has changed. While a node's operation word names a
 * relocation, the node's entry is the one in the descriptor, so readers never see half of it. The
 * state tells a thread at the source what has happened at the destination:
 *
 * <pre>
 *   UNDECIDED -> COMMITTED -> MOVED     the source is then marked
 *   UNDECIDED -> FAILED                 the source is then let go
 * </pre>
 *
 * <p>MOVED is set before the destination is let go. So lookups stop taking the entry from the
 * source before any update can change it at its new place. The thread that made the descriptor
 * retires it.
 */
final class Relocation {
  private static final int STATE = 0;
  private static final int DESTINATION = 8;
  private static final int DESTINATION_STAMP = 16;
  private static final int SOURCE_STAMP = 24;
  private static final int OLD_KEY = 32;
  private static final int OLD_WORD = 40;
  private static final int NEW_KEY = 48;
  private static final int NEW_WORD = 56;
  private static final int NEW_VALUE = 64;
  private static final int LATEST_ABANDONED = 72;
  static final int SIZE = 80;

  private static final long UNDECIDED = 0;
  private static final long COMMITTED = 1;
  private static final long MOVED = 2;
  private static final long FAILED = 3;

  private Relocation() {}

  /** Tells whether an operation word names a relocation. */
  static boolean isNamedBy(long op) {
    return !OpWord.isNull(op) && OpWord.isTagged(op);
  }

  /** Fills in a fresh descriptor and a fresh cell, to give the node at {@code at} this entry. */
  static void init(long relocation, long cell, InternalPosition at, long key, long value) {
    Memory.setPlain(cell, value);
    Memory.setPlain(relocation + STATE, UNDECIDED);
    Memory.setPlain(relocation + DESTINATION, at.node);
    Memory.setPlain(relocation + DESTINATION_STAMP, at.op);
    Memory.setPlain(relocation + OLD_KEY, at.key);
    Memory.setPlain(relocation + OLD_WORD, at.valueWord);
    Memory.setPlain(relocation + NEW_KEY, key);
    Memory.setPlain(relocation + NEW_WORD, InternalNode.wordFor(cell, at.valueWord, at.op));
    Memory.setPlain(relocation + NEW_VALUE, value);
  }

  static long destination(long relocation) {
    return Memory.getPlain(relocation + DESTINATION);
  }

  static long oldKey(long relocation) {
    return Memory.getPlain(relocation + OLD_KEY);
  }

  static long newKey(long relocation) {
    return Memory.getPlain(relocation + NEW_KEY);
  }

  static long newValue(long relocation) {
    return Memory.getPlain(relocation + NEW_VALUE);
  }

  static boolean isUndecided(long relocation) {
    return state(relocation) == UNDECIDED;
  }

  /** Tells whether the destination has its new entry. */
  static boolean isMoved(long relocation) {
    return state(relocation) == MOVED;
  }

  /** Publishes a fresh descriptor as a relocation from {@code source}, if that has this stamp. */
  static boolean claimSource(
      long relocation, long source, long stamp, AbandonedRelocations abandoned) {
    Memory.setPlain(relocation + LATEST_ABANDONED, abandoned.latest);
    Memory.setPlain(relocation + SOURCE_STAMP, stamp);
    return TreeNode.casOp(source, stamp, word(relocation));
  }

  /** Tries to claim the destination, which must be protected. The relocation linearizes here. */
  static boolean claimDestination(long relocation) {
    return TreeNode.casOp(destination(relocation), destinationStamp(relocation), word(relocation));
  }

  /** Takes a relocation to MOVED or FAILED. The destination must be protected. */
  static void decide(Guard guard, long relocation) {
    claimDestination(relocation);
    finishOrFail(guard, relocation);
  }

  /** Tells whether some owner has thrown since this relocation claimed its source. */
  static boolean mayBeAbandoned(long relocation, AbandonedRelocations abandoned) {
    return Memory.getPlain(relocation + LATEST_ABANDONED) != abandoned.latest;
  }

  /**
   * Fails a relocation, unless it has claimed its destination: then finishes it there. The node at
   * the destination's address must be protected, but may be a newer one.
   */
  static void cancel(Guard guard, long relocation) {
    // Advancing the stamp makes a late helper's claim fail, and does no harm to any idle node.
    long stamp = destinationStamp(relocation);
    TreeNode.casOp(destination(relocation), stamp, OpWord.next(stamp));
    finishOrFail(guard, relocation);
  }

  private static void finishOrFail(Guard guard, long relocation) {
    if (!finishDestination(guard, relocation)) {
      fail(relocation);
    }
  }

  /** Records that the destination cannot be claimed any more, unless it has been. */
  static void fail(long relocation) {
    Memory.compareAndSet(relocation + STATE, UNDECIDED, FAILED);
  }

  /**
   * Writes the new entry into the destination, which must be protected, and lets it go.
   *
   * @return false if the relocation does not hold the destination, or no longer does
   */
  static boolean finishDestination(Guard guard, long relocation) {
    long node = destination(relocation);
    long stamp = destinationStamp(relocation);
    long oldWord = Memory.getPlain(relocation + OLD_WORD);
    if (InternalNode.hasCell(stamp)) {
      guard.hold(InternalNode.CELL_SLOT, oldWord);
    }
    // The old cell is retired only after the destination has been let go.
    if (TreeNode.op(node) != word(relocation)) {
      return false;
    }
    // This must come before the key changes. A helper that cannot find the old key fails a
    // relocation that is still UNDECIDED.
    Memory.compareAndSet(relocation + STATE, UNDECIDED, COMMITTED);
    // A late helper fails at both CASes: a key only grows, and a value word never comes back.
    Memory.compareAndSet(
        node + InternalNode.VALUE, oldWord, Memory.getPlain(relocation + NEW_WORD));
    Memory.compareAndSet(node + TreeNode.KEY, oldKey(relocation), newKey(relocation));
    Memory.setRelease(relocation + STATE, MOVED);
    TreeNode.casOp(node, word(relocation), InternalNode.nextWithCell(stamp));
    return true;
  }

  /** Marks the source of a decided relocation, or lets it go if the relocation failed. */
  static void finishSource(Guard guard, long relocation, long source) {
    if (state(relocation) == COMMITTED) {
      guard.hold(ChildSwap.NAMED_SLOT, destination(relocation));
      // Until MOVED the destination stays claimed, and so in the tree.
      if (state(relocation) == COMMITTED) {
        finishDestination(guard, relocation);
      }
    }
    long stamp = Memory.getPlain(relocation + SOURCE_STAMP);
    long outcome = isMoved(relocation) ? OpWord.marked(stamp) : OpWord.next(stamp);
    TreeNode.casOp(source, word(relocation), outcome);
  }

  /** Frees a descriptor that was never published, and its cell. */
  static void discard(Guard guard, NodePool relocations, NodePool cells, long relocation) {
    guard.discard(cells, Ref.address(Memory.getPlain(relocation + NEW_WORD)));
    guard.discard(relocations, relocation);
  }

  /** Retires a relocation that has left both nodes, and the cell that it made needless. */
  static void retire(Guard guard, NodePool relocations, NodePool cells, long relocation) {
    if (!isMoved(relocation)) {
      guard.retire(cells, Ref.address(Memory.getPlain(relocation + NEW_WORD)));
    } else if (InternalNode.hasCell(destinationStamp(relocation))) {
      guard.retire(cells, Ref.address(Memory.getPlain(relocation + OLD_WORD)));
    }
    guard.retire(relocations, relocation);
  }

  private static long state(long relocation) {
    return Memory.getVolatile(relocation + STATE);
  }

  private static long destinationStamp(long relocation) {
    return Memory.getPlain(relocation + DESTINATION_STAMP);
  }

  private static long word(long relocation) {
    return relocation | OpWord.TAG;
  }
}
