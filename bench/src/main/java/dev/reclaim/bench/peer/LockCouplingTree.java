package dev.reclaim.bench.peer;

import dev.reclaim.collection.OrderedLongMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongConsumer;
import org.agrona.collections.LongLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A B+tree in which a descent locks a child before it unlocks the parent: the rival in section 3.5
 * of Braginsky's thesis. It splits full nodes and joins sparse ones on the way down, so it never
 * locks upwards and cannot deadlock.
 *
 * <p>The tree in the thesis locks the whole path exclusively for every update, so all updates queue
 * at the root. This one does so only when the leaf turns out to be full or sparse. Otherwise it
 * shares the locks of the branches, which makes it a stronger rival.
 *
 * <p>A scan's visitor runs under a leaf's lock, so it must not update the tree.
 */
final class LockCouplingTree implements OrderedLongMap, Parkable {
  private static final int CAPACITY = 64;

  private enum Change {
    PUT,
    ADD,
    REPLACE,
    REMOVE,
    REMOVE_IF_EQUAL
  }

  private final int capacity;
  private final LongAdder size = new LongAdder();

  /** Always the same node, and always a branch. It grows by moving its entries down a level. */
  private final LockedNode root;

  LockCouplingTree() {
    this(CAPACITY);
  }

  /** Takes the entries in a node, of which there must be eight or more. */
  LockCouplingTree(int capacity) {
    this.capacity = capacity;
    root = new LockedNode(false, capacity);
    root.insertChild(0, Long.MIN_VALUE, new LockedNode(true, capacity));
  }

  @Override
  public long getOrDefault(long key, long absent) {
    LockedNode leaf = lockLeaf(key, false, null);
    int index = leaf.floor(key);
    long value = index >= 0 && leaf.keys[index] == key ? leaf.values[index] : absent;
    leaf.tryUnlockRead();
    return value;
  }

  @Override
  public boolean get(long key, LongConsumer sink) {
    return scan(key, key, 1, (found, value) -> sink.accept(value)) == 1;
  }

  @Override
  public boolean containsKey(long key) {
    return get(key, value -> {});
  }

  @Override
  public boolean put(long key, long value) {
    return update(Change.PUT, key, 0, value);
  }

  @Override
  public boolean putIfAbsent(long key, long value) {
    return update(Change.ADD, key, 0, value);
  }

  @Override
  public boolean replace(long key, long expected, long value) {
    return update(Change.REPLACE, key, expected, value);
  }

  @Override
  public boolean remove(long key) {
    return update(Change.REMOVE, key, 0, 0);
  }

  @Override
  public boolean remove(long key, long expected) {
    return update(Change.REMOVE_IF_EQUAL, key, expected, 0);
  }

  @Override
  public long size() {
    return size.sum();
  }

  @Override
  public boolean floor(long key, LongLongConsumer sink) {
    for (long last = key; ; ) {
      Range range = new Range();
      LockedNode leaf = lockLeaf(last, false, range);
      try {
        int index = leaf.floor(last);
        if (index >= 0) {
          sink.accept(leaf.keys[index], leaf.values[index]);
        }
        if (index >= 0 || range.first == Long.MIN_VALUE) {
          return index >= 0;
        }
      } finally {
        leaf.tryUnlockRead();
      }
      last = range.first - 1;
    }
  }

  @Override
  public long scan(long from, long to, long limit, LongLongConsumer visitor) {
    long visited = 0;
    for (long next = from; ; ) {
      Range range = new Range();
      LockedNode leaf = lockLeaf(next, false, range);
      try {
        int index = next == Long.MIN_VALUE ? 0 : leaf.floor(next - 1) + 1;
        for (;
            index < leaf.count && visited < limit && leaf.keys[index] <= to;
            index++, visited++) {
          visitor.accept(leaf.keys[index], leaf.values[index]);
        }
      } finally {
        leaf.tryUnlockRead();
      }
      if (visited == limit || range.last >= to) {
        return visited;
      }
      next = range.last + 1;
    }
  }

  @Override
  public void readAround(Runnable park) {
    forEach((key, value) -> park.run());
  }

  @Override
  public void updateAround(Runnable park) {
    LockedNode leaf = lockLeaf(Long.MIN_VALUE, true, null);
    try {
      park.run();
    } finally {
      leaf.tryUnlockWrite();
    }
  }

  @Override
  public void close() {}

  private boolean update(Change change, long key, long expected, long value) {
    boolean adds = change == Change.PUT || change == Change.ADD;
    boolean removes = change == Change.REMOVE || change == Change.REMOVE_IF_EQUAL;
    LockedNode leaf = lockLeaf(key, true, null);
    if (adds ? leaf.isFull() : removes && leaf.isSparse()) {
      leaf.tryUnlockWrite();
      leaf = lockLeafAndRebalance(key);
    }
    int index = leaf.floor(key);
    boolean present = index >= 0 && leaf.keys[index] == key;
    boolean done =
        adds ? !present : present && (change == Change.REMOVE || leaf.values[index] == expected);
    if (done && adds) {
      leaf.shift(index + 1, 1);
      leaf.keys[index + 1] = key;
      leaf.values[index + 1] = value;
      size.increment();
    } else if (done && removes) {
      leaf.shift(index + 1, -1);
      size.decrement();
    } else if (done || change == Change.PUT) {
      leaf.values[index] = value;
    }
    leaf.tryUnlockWrite();
    return done;
  }

  /** Descends under shared locks, and returns the key's leaf locked. Notes its range if asked. */
  private LockedNode lockLeaf(long key, boolean exclusive, @Nullable Range range) {
    LockedNode node = root;
    node.readLock();
    while (!node.leaf) {
      int index = node.floor(key);
      if (range != null) {
        range.first = node.keys[index];
        range.last = index + 1 < node.count ? node.keys[index + 1] - 1 : range.last;
      }
      LockedNode child = node.children[index];
      if (child.leaf && exclusive) {
        child.writeLock();
      } else {
        child.readLock();
      }
      node.tryUnlockRead();
      node = child;
    }
    return node;
  }

  /** Descends under exclusive locks, and leaves no node on the way full or needlessly sparse. */
  private LockedNode lockLeafAndRebalance(long key) {
    LockedNode node = root;
    node.writeLock();
    resizeRoot();
    while (!node.leaf) {
      int index = node.floor(key);
      LockedNode child = node.children[index];
      child.writeLock();
      if (child.isFull()) {
        split(node, index);
        child.tryUnlockWrite();
      } else if (child.isSparse() && node.count > 1) {
        child.tryUnlockWrite();
        join(node, index == 0 ? 0 : index - 1);
      } else {
        node.tryUnlockWrite();
        node = child;
      }
    }
    return node;
  }

  private void resizeRoot() {
    if (root.isFull()) {
      LockedNode below = new LockedNode(false, capacity);
      root.shareWith(below, 0);
      root.insertChild(0, Long.MIN_VALUE, below);
    } else if (root.count == 1 && !root.children[0].leaf) {
      LockedNode only = root.children[0];
      only.writeLock();
      if (!only.isFull()) {
        root.count = 0;
        root.shareWith(only, only.count);
      }
      only.tryUnlockWrite();
    }
  }

  /**
   * Splits a locked child. No other thread can reach the new node before its parent is unlocked.
   */
  private void split(LockedNode parent, int index) {
    LockedNode left = parent.children[index];
    LockedNode right = new LockedNode(left.leaf, capacity);
    left.shareWith(right, capacity / 2);
    parent.insertChild(index + 1, right.keys[0], right);
  }

  /** Merges two neighbours, or evens them out if one node would be nearly full. */
  private void join(LockedNode parent, int index) {
    LockedNode left = parent.children[index];
    LockedNode right = parent.children[index + 1];
    left.writeLock();
    right.writeLock();
    int total = left.count + right.count;
    if (total <= capacity * 3 / 4) {
      left.shareWith(right, total);
      parent.shift(index + 2, -1);
    } else {
      left.shareWith(right, total / 2);
      parent.keys[index + 1] = right.keys[0];
    }
    right.tryUnlockWrite();
    left.tryUnlockWrite();
  }

  /** The least and greatest keys that belong in a leaf. */
  private static final class Range {
    long first = Long.MIN_VALUE;
    long last = Long.MAX_VALUE;
  }
}
