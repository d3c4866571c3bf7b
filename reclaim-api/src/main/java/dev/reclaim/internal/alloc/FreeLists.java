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

  /** For each class, its top node and then its number of nodes. */
  private final long[] words;

  FreeLists(int classes) {
    words = new long[PADDING + 2 * classes + PADDING];
  }

  /** Returns the node that {@link #pop} would, or {@link Ref#NULL}. */
  long top(int sizeClass) {
    return words[PADDING + 2 * sizeClass];
  }

  long size(int sizeClass) {
    return words[PADDING + 2 * sizeClass + 1];
  }

  long pop(int sizeClass) {
    int top = PADDING + 2 * sizeClass;
    long node = words[top];
    words[top] = UnsafeApi.getLong(node);
    words[top + 1]--;
    return node;
  }

  void push(int sizeClass, long node) {
    int top = PADDING + 2 * sizeClass;
    UnsafeApi.putLong(node, words[top]);
    words[top] = node;
    words[top + 1]++;
  }
}
