package dev.reclaim.bench.peer;

import java.util.concurrent.locks.StampedLock;

/**
 * A node of the {@link LockCouplingTree}: sorted keys, each with a value or a child, and the lock
 * that guards them. In a branch, a key is the least that its child may hold. The node is its own
 * lock, which saves a cache miss on each level.
 */
@SuppressWarnings("serial") // It is serializable only because its lock is.
final class LockedNode extends StampedLock {
  private static final long[] NO_VALUES = {};
  private static final LockedNode[] NO_CHILDREN = {};

  final boolean leaf;
  final long[] keys;
  final long[] values;
  final LockedNode[] children;
  int count;

  LockedNode(boolean leaf, int capacity) {
    this.leaf = leaf;
    keys = new long[capacity];
    values = leaf ? new long[capacity] : NO_VALUES;
    children = leaf ? NO_CHILDREN : new LockedNode[capacity];
  }

  boolean isFull() {
    return count == keys.length;
  }

  boolean isSparse() {
    return count <= keys.length / 4;
  }

  /**
   * Returns the index of the greatest key that is at most this one, or -1. It has no branch to
   * mispredict.
   */
  int floor(long key) {
    int low = -1;
    for (int left = count + 1; left > 1; left -= left / 2) {
      int middle = low + left / 2;
      low = keys[middle] <= key ? middle : low;
    }
    return low;
  }

  /** Moves the entries from this index on by this many places, to open a gap or to close one. */
  void shift(int from, int places) {
    copy(from, this, from + places, count - from);
    count += places;
  }

  void insertChild(int index, long key, LockedNode child) {
    shift(index, 1);
    keys[index] = key;
    children[index] = child;
  }

  /** Moves entries between this node and its right neighbour, until this one has {@code kept}. */
  void shareWith(LockedNode right, int kept) {
    int surplus = count - kept;
    if (surplus > 0) {
      right.shift(0, surplus);
      copy(kept, right, 0, surplus);
    } else {
      right.copy(0, this, count, -surplus);
      right.shift(-surplus, surplus);
    }
    count = kept;
  }

  private void copy(int from, LockedNode target, int to, int length) {
    System.arraycopy(keys, from, target.keys, to, length);
    System.arraycopy(
        leaf ? values : children, from, leaf ? target.values : target.children, to, length);
  }
}
