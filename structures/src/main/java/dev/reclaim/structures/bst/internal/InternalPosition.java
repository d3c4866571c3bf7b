package dev.reclaim.structures.bst.internal;

import dev.reclaim.GuardLocal;
import dev.reclaim.structures.support.Padded;

/**
 * Where a descent of the internal tree ended. Helping another thread runs descents of its own,
 * which may overwrite these fields.
 */
final class InternalPosition extends Padded {
  static final GuardLocal<InternalPosition> TARGET = new GuardLocal<>(InternalPosition::new);
  static final GuardLocal<InternalPosition> SUCCESSOR = new GuardLocal<>(InternalPosition::new);

  long parent;

  /** The address of the parent's link that held {@link #node}. */
  long link;

  /** The node, or the value of the empty link if the key is absent. */
  long node;

  /** The node's operation word, or the parent's if there is no node. It was read first. */
  long op;

  long key;

  /** The nearest unmarked ancestor that has the position in its right subtree. */
  long lastRight;

  long valueWord;
  long value;

  @SuppressWarnings("unused") // Keeps the next object off this cache line.
  private long q1, q2, q3, q4, q5, q6, q7;

  private InternalPosition() {}

  void set(long parent, long link, long node, long op, long key) {
    this.parent = parent;
    this.link = link;
    this.node = node;
    this.op = op;
    this.key = key;
  }
}
