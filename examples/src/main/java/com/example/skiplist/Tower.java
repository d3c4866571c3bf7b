package com.example.skiplist;

import dev.reclaim.Memory;
import dev.reclaim.Ref;

/** The layout of a node: an entry that never changes, and a link for each of its levels. */
final class Tower {
  /** Set in a link once its owner is to leave that level. A marked link never changes again. */
  static final long MARK = 1;

  private static final int KEY = 0;
  private static final int VALUE = 8;
  private static final int HEIGHT = 16;
  private static final int CLAIMS = 24;
  private static final int LINKS = 32;

  private Tower() {}

  static int bytes(int height) {
    return LINKS + height * Long.BYTES;
  }

  /** Fills a fresh node. Each level starts with a claim on it, whether or not it is linked yet. */
  static void fill(long node, long key, long value, int height, long next) {
    Memory.setPlain(node + KEY, key);
    Memory.setPlain(node + VALUE, value);
    Memory.setPlain(node + HEIGHT, height);
    Memory.setPlain(node + CLAIMS, height);
    for (int level = 0; level < height; level++) {
      Memory.setPlain(link(node, level), level == 0 ? next : Ref.NULL);
    }
  }

  static long key(long node) {
    return Memory.getPlain(node + KEY);
  }

  static long value(long node) {
    return Memory.getPlain(node + VALUE);
  }

  static int height(long node) {
    return (int) Memory.getPlain(node + HEIGHT);
  }

  /** Gives up some of the claims on the node; returns true if they were the last. */
  static boolean dropClaims(long node, int claims) {
    return Memory.getAndAdd(node + CLAIMS, -claims) == claims;
  }

  /** Returns the address of the node's link at a level. */
  static long link(long node, int level) {
    return node + LINKS + (long) level * Long.BYTES;
  }

  static boolean isMarked(long link) {
    return (link & MARK) != 0;
  }
}
