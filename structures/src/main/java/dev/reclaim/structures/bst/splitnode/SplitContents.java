package dev.reclaim.structures.bst.splitnode;

import dev.reclaim.Memory;
import dev.reclaim.Ref;

/** The immutable half of a split node: an entry and links to two {@link SplitNode}s. */
final class SplitContents {
  static final int SIZE = 32;

  private static final int KEY = 0;
  private static final int LEFT = 8;
  private static final int RIGHT = 16;
  private static final int VALUE = 24;

  private SplitContents() {}

  /** Fills fresh contents and returns them. */
  static long init(long contents, long key, long value, long left, long right) {
    Memory.setPlain(contents + KEY, key);
    Memory.setPlain(contents + LEFT, left);
    Memory.setPlain(contents + RIGHT, right);
    Memory.setPlain(contents + VALUE, value);
    return contents;
  }

  /** Fills fresh contents with the children of {@code original} and another entry. */
  static long withEntry(long contents, long original, long key, long value) {
    return init(contents, key, value, left(original), right(original));
  }

  /** Fills fresh contents with a copy of {@code original} that has another child on one side. */
  static long withChild(long contents, long original, boolean onLeft, long child) {
    return init(
        contents,
        key(original),
        value(original),
        onLeft ? child : left(original),
        onLeft ? right(original) : child);
  }

  static long key(long contents) {
    return Memory.getPlain(contents + KEY);
  }

  static long value(long contents) {
    return Memory.getPlain(contents + VALUE);
  }

  static long left(long contents) {
    return Memory.getPlain(leftLink(contents));
  }

  static long right(long contents) {
    return Memory.getPlain(rightLink(contents));
  }

  static long leftLink(long contents) {
    return contents + LEFT;
  }

  static long rightLink(long contents) {
    return contents + RIGHT;
  }

  static boolean hasTwoChildren(long contents) {
    return left(contents) != Ref.NULL && right(contents) != Ref.NULL;
  }

  /** Returns the link to the child of a node with at most one, or else a link that is null. */
  static long onlyChildLink(long contents) {
    return left(contents) == Ref.NULL ? rightLink(contents) : leftLink(contents);
  }
}
