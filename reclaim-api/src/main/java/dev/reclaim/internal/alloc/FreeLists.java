package dev.reclaim.internal.alloc;

import dev.reclaim.Ref;
import org.agrona.UnsafeApi;

/**
 * One thread's stacks of free nodes, one for each size class, linked through each node's first
 * word. Every change ends with a plain store, so an error leaves it either done or not begun.
 */
final class FreeLists {
  /** Words at each end of the array, which keep other objects off its cache lines. */
  private static final int PADDING = 8;

  private final long[] tops;

  FreeLists(int classes) {
    tops = new long[PADDING + classes + PADDING];
  }

  /** Returns the node that {@link #pop} would, or {@link Ref#NULL}. */
  long top(int sizeClass) {
    return tops[PADDING + sizeClass];
  }

  long pop(int sizeClass) {
    long node = tops[PADDING + sizeClass];
    tops[PADDING + sizeClass] = UnsafeApi.getLong(node);
    return node;
  }

  void push(int sizeClass, long node) {
    UnsafeApi.putLong(node, tops[PADDING + sizeClass]);
    tops[PADDING + sizeClass] = node;
  }
}
