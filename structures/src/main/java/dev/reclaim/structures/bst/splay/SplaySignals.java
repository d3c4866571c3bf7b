package dev.reclaim.structures.bst.splay;

import dev.reclaim.structures.bst.shared.OpWord;
import java.util.concurrent.atomic.AtomicLong;

/**
 * What a splay tree's operations tell its restructurer. They read these fields often and write them
 * seldom. All are hints, so the races between them are benign.
 */
final class SplaySignals {
  /** One access in this many is offered to its node's count. */
  static final int SAMPLING = 8;

  /** Operations are sampled: one in this many adds this number to {@link #operations}. */
  private static final int TALLY = 1024;

  private final AtomicLong operations = new AtomicLong();
  private volatile int depthLimit = depthLimitFor(0);
  private volatile long deepKey;
  private volatile boolean hasDeepKey;

  /** Returns the most nodes that a path should have, which is at most 2 log₂ n + 2. */
  static int depthLimitFor(long entries) {
    return 2 * (Long.SIZE - Long.numberOfLeadingZeros(Math.max(1, entries)));
  }

  /** Notes an operation whose search has ended at the path's tip. */
  void searched(SplayPath path, long key) {
    long random = path.nextRandom();
    // A miss counts for the last node on its way, and so lifts both neighbours of a busy gap.
    int up = OpWord.isNull(path.tip()) ? 1 : 0;
    int depth = path.depth() - up;
    if ((random & (SAMPLING - 1)) == 0 && depth > 0) {
      SplayNode.countAccess(path.node(up), random >>> Integer.SIZE);
    }
    if ((random & (TALLY - 1)) == 0) {
      operations.addAndGet(TALLY);
    }
    reached(key, depth);
  }

  /** Notes that the way to a key has this many nodes. */
  void reached(long key, int depth) {
    if (depth > depthLimit && !hasDeepKey) {
      deepKey = key;
      hasDeepKey = true;
    }
  }

  /** Estimates the operations so far. It may wrap, so only differences mean anything. */
  long operations() {
    return operations.get();
  }

  /** Adjusts the limit to the tree's size, and returns it. */
  int updateDepthLimit(long entries) {
    int limit = depthLimitFor(entries);
    if (limit != depthLimit) {
      depthLimit = limit;
    }
    return limit;
  }

  boolean hasDeepKey() {
    return hasDeepKey;
  }

  /** Returns a key that was found too deep, and makes room for the next. */
  long takeDeepKey() {
    long key = deepKey;
    hasDeepKey = false;
    return key;
  }
}
