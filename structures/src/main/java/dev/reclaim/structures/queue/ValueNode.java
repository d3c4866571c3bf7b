package dev.reclaim.structures.queue;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.Memory;
import dev.reclaim.NodePool;

/** The layout of a node of the stack or the queue: a link and a value. */
final class ValueNode {
  static final int SIZE = 16;

  private static final int NEXT = 0;
  private static final int VALUE = 8;

  private ValueNode() {}

  /** Fills in a fresh node. */
  static void init(long node, long value, long next) {
    Memory.setPlain(node + VALUE, value);
    Memory.setPlain(node + NEXT, next);
  }

  static long value(long node) {
    return Memory.getPlain(node + VALUE);
  }

  static long next(long node) {
    return Memory.getVolatile(node + NEXT);
  }

  static long nextLink(long node) {
    return node + NEXT;
  }

  /** Frees, in a teardown, every node that can be reached from the link. */
  static void freeAll(NodePool nodes, long link) {
    long node = Memory.getVolatile(link);
    while (node != NULL) {
      long next = next(node);
      nodes.free(node);
      node = next;
    }
  }
}
