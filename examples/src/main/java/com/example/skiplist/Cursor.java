package com.example.skiplist;

import static com.example.skiplist.Tower.isMarked;
import static com.example.skiplist.Tower.link;
import static dev.reclaim.Ref.NULL;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Ref;

/**
 * One operation's position in the list, at one level. Four slots keep it, however many levels the
 * list has.
 *
 * <pre>
 * previous --&gt; first --&gt; ... --&gt; current --&gt; next
 * unmarked     a run of marked nodes
 * </pre>
 *
 * <p>If there is no marked run, {@code first} and {@code current} are the same node.
 */
class Cursor {
  /** Slots 0 to 3 take turns in the search. This one is for the nodes of a run that was cut out. */
  private static final int CUT_SLOT = 4;

  /** Keeps the node that this operation is inserting. */
  static final int OWN_SLOT = 5;

  final Guard guard;
  final NodePool nodes;

  /** The last unmarked node whose key is less than the one sought, or the head. */
  long previous;

  /** What the link of {@link #previous} held when it was read. */
  long first;

  /** After a search, the first unmarked node whose key is at least the one sought, or null. */
  long current;

  private final long head;
  private final int levels;
  private int previousSlot;
  private int firstSlot;
  private int currentSlot;

  Cursor(Guard guard, NodePool nodes, long head, int levels) {
    this.guard = guard;
    this.nodes = nodes;
    this.head = head;
    this.levels = levels;
  }

  /** Finds the key's place at level 0, and writes nothing. */
  void read(long key) {
    search(key, 0, false);
  }

  /** Finds the key's place at a level, and cuts out the marked nodes on the way. */
  final void prepareUpdate(long key, int level) {
    search(key, level, true);
  }

  final boolean isAt(long key) {
    return current != NULL && Tower.key(current) == key;
  }

  private void search(long key, int bottom, boolean cuts) {
    previous = head;
    for (int level = levels - 1; level >= bottom; level--) {
      if (!walk(key, level, cuts)) {
        previous = head;
        level = levels;
      }
    }
  }

  /** Moves along one level; returns false if the search must start again from the head. */
  private boolean walk(long key, int level, boolean cuts) {
    firstSlot = currentSlot = spareSlot();
    first = current = guard.protect(currentSlot, link(previous, level));
    if (isMarked(first)) {
      return false; // The link's owner may have left this level, so nothing confirms the node.
    }
    while (current != NULL) {
      int nextSlot = spareSlot();
      long next = guard.protect(nextSlot, link(current, level));
      if (isMarked(next)) {
        if (!runIsStillLinked(level)) {
          return false;
        }
      } else if (cuts && !cutRun(level)) {
        return false;
      } else if (Tower.key(current) >= key) {
        return true;
      } else {
        previous = current;
        previousSlot = currentSlot;
        first = next;
        firstSlot = nextSlot;
      }
      current = Ref.address(next);
      currentSlot = nextSlot;
    }
    return !cuts || cutRun(level);
  }

  /** Returns a slot that none of the three nodes is in. A node never moves to another slot. */
  private int spareSlot() {
    int slot = 0;
    while (slot == previousSlot || slot == firstSlot || slot == currentSlot) {
      slot++;
    }
    return slot;
  }

  /**
   * Confirms the node behind a marked link. Marked links never change, so the whole run is in the
   * list for as long as its first node is. That node is in a slot, so its address is not reused.
   */
  boolean runIsStillLinked(int level) {
    return Memory.getVolatile(link(previous, level)) == first;
  }

  /** Unlinks the marked run at this level, if there is one; returns false if the CAS failed. */
  private boolean cutRun(int level) {
    if (first != current && !Memory.compareAndSet(link(previous, level), first, current)) {
      return false;
    }
    while (first != current) {
      // The CAS made this level's claim ours, so nobody can have retired the node yet.
      long node = first;
      guard.hold(CUT_SLOT, node);
      first = Ref.address(Memory.getVolatile(link(node, level)));
      leftLevel(node, level);
    }
    return true;
  }

  /** Leaving level 0 is not enough: the inserter may be about to link an upper level. */
  void leftLevel(long node, int level) {
    dropClaims(node, 1);
  }

  /** Whoever drops the last claim retires the node: no level leads to it, and none ever will. */
  void dropClaims(long node, int claims) {
    if (Tower.dropClaims(node, claims)) {
      guard.retire(nodes, node);
    }
  }

  /** Links a node in at an upper level; returns false if it was marked there first. */
  final boolean linkAt(long node, int level) {
    while (true) {
      prepareUpdate(Tower.key(node), level);
      long old = Memory.getVolatile(link(node, level));
      if (isMarked(old) || !Memory.compareAndSet(link(node, level), old, current)) {
        return false;
      }
      if (Memory.compareAndSet(link(previous, level), current, node)) {
        return true;
      }
    }
  }
}
