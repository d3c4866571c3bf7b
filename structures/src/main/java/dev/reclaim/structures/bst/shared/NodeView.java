package dev.reclaim.structures.bst.shared;

import dev.reclaim.Ref;

/** A copy of one node as it was at one moment, in terms that are the same for every tree. */
public final class NodeView {
  /** What a node's key means. */
  public enum Role {
    /** The map has the key. */
    ENTRY,
    /** The map lacks the key, and so do both subtrees. */
    TOMBSTONE,
    /** The key only divides the subtrees. If the map has it, it is in the right one. */
    ROUTER
  }

  /** The slot that protects the node. A tree that asked for two slots a node has the next too. */
  public final int slot;

  /** The link that led to the node, marks included. */
  public long node;

  /**
   * Whatever lets the tree tell later that the node is {@linkplain SearchTree#unchanged as it was}.
   */
  public long stamp;

  Role role = Role.ENTRY;
  long key;
  public long value;
  long left;
  long right;

  /** The node's place among the ancestors that a walk has yet to come back to, counted from 1. */
  int rank;

  NodeView(int slot) {
    this.slot = slot;
  }

  /** Tells whether a link names no node, in either way that the trees have of saying so. */
  static boolean isEmpty(long link) {
    return link == Ref.NULL || OpWord.isNull(link);
  }

  /** Records everything but the stamp. */
  public void set(Role role, long key, long value, long left, long right) {
    this.role = role;
    this.key = key;
    this.value = value;
    this.left = left;
    this.right = right;
  }
}
