package dev.reclaim.structures.list;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;
import dev.reclaim.NodePool;
import dev.reclaim.Ref;
import dev.reclaim.structures.support.Padded;

/**
 * A place in the list: three adjacent nodes, each in a slot, and the changes that can be made
 * there. A change fails if the list has moved on since the last {@link #seek}.
 *
 * <p>A node is unlinked only after its link is frozen. So a link that {@link Guard#protect} returns
 * unfrozen confirms the node that it names, and no second read is needed under any scheme.
 */
final class ListCursor extends Padded {
  private static final GuardLocal<ListCursor> LOCAL = new GuardLocal<>(ListCursor::new);

  /** Nodes take the slots in turn. Three would do, but a mask is cheaper than a remainder. */
  private static final int SLOT_MASK = 3;

  private long head;
  private long previous;
  private long current;
  private long next;

  /** Counts the nodes passed. Its low bits are the current node's slot. */
  private int position;

  /** The position at which an anchor is due. */
  private int nextAnchor;

  @SuppressWarnings("unused") // Keeps the next object off this cache line.
  private long q1, q2, q3, q4, q5, q6, q7;

  private ListCursor() {}

  /** Returns the guard's cursor, placed before the first node. */
  static ListCursor atHead(Guard guard, NodePool nodes, long head) {
    ListCursor cursor = guard.local(LOCAL);
    cursor.head = head;
    cursor.rewind(guard, nodes);
    return cursor;
  }

  void rewind(Guard guard, NodePool nodes) {
    previous = head;
    position = 0;
    dropAnchor(guard, nodes);
  }

  /**
   * Moves to the first node whose key is at least {@code key}, and unlinks the frozen nodes on the
   * way. The key must be no less than the last one sought since the cursor was at the head.
   *
   * @return false if there is no such node
   */
  boolean seek(Guard guard, NodePool nodes, long key) {
    while (!walk(guard, nodes, key)) {
      if (!unlinkCurrent(guard, nodes)) {
        rewind(guard, nodes);
      }
    }
    return current != NULL;
  }

  /** Moves to the first node whose key exceeds the current one's; returns false if none does. */
  boolean advance(Guard guard, NodePool nodes) {
    long key = key();
    return key != Long.MAX_VALUE && seek(guard, nodes, key + 1);
  }

  /** Walks on from the previous node; returns false if it stopped short, at a frozen link. */
  private boolean walk(Guard guard, NodePool nodes, long key) {
    current = guard.protect(position & SLOT_MASK, ListNode.link(previous));
    if (ListNode.isFrozen(current)) {
      return false;
    }
    while (passLesserKeys(guard, key)) {
      dropAnchor(guard, nodes);
    }
    return !ListNode.isFrozen(next);
  }

  /**
   * Returns true if it stopped because an anchor is due. Operations spend their time in this loop,
   * so it does nothing else.
   */
  private boolean passLesserKeys(Guard guard, long key) {
    long behind = previous;
    long node = current;
    long ahead = NULL;
    int passed = position;
    int due = nextAnchor;
    if (passed < due && node != NULL) {
      // The first call stands before the loop, so that the JIT can check the class of the guard
      // here and not at each link. That matters most when one JVM runs several schemes.
      ahead = guard.protect((passed + 1) & SLOT_MASK, ListNode.link(node));
      while (!ListNode.isFrozen(ahead) && ListNode.key(node) < key) {
        behind = node;
        node = ahead;
        if (++passed == due || node == NULL) {
          break;
        }
        ahead = guard.protect((passed + 1) & SLOT_MASK, ListNode.link(node));
      }
    }
    previous = behind;
    current = node;
    next = ahead;
    position = passed;
    return passed == due;
  }

  private void dropAnchor(Guard guard, NodePool nodes) {
    guard.dropAnchor(nodes, previous == head ? Long.MIN_VALUE : ListNode.key(previous));
    int distance = guard.anchorDistance();
    position &= SLOT_MASK;
    nextAnchor = distance == 0 ? Integer.MAX_VALUE : position + distance;
  }

  /**
   * Unlinks and retires the current node, whose link is frozen, unless another thread gets there
   * first. Returns false if the previous node is frozen too, and so no place to go on from.
   */
  private boolean unlinkCurrent(Guard guard, NodePool nodes) {
    if (ListNode.isFrozen(current)) {
      return false;
    }
    if (ListNode.compareAndSetNext(previous, current, Ref.address(next))) {
      guard.retire(nodes, current);
      // A retired node is dated by the retiring guard's last anchor. Without a new anchor, a long
      // run of unlinks would all get an old date, and be kept for a stalled thread that cannot
      // reach them.
      dropAnchor(guard, nodes);
    }
    return true;
  }

  long node() {
    return current;
  }

  long key() {
    return ListNode.key(current);
  }

  long value() {
    return ListNode.value(current);
  }

  /** Returns the last node passed, or null if the cursor has passed none. */
  long previousNode() {
    return previous == head ? NULL : previous;
  }

  /** Links a new node before the current one, or at the end. */
  boolean insert(Guard guard, NodePool nodes, long key, long value) {
    long fresh = guard.allocate(nodes);
    ListNode.initialize(fresh, key, value, current);
    if (ListNode.compareAndSetNext(previous, current, fresh)) {
      return true;
    }
    guard.discard(nodes, fresh);
    return false;
  }

  /** Freezes the current node, which takes its entry out of the map. It is still linked. */
  boolean freeze() {
    return ListNode.compareAndSetNext(current, next, next | ListNode.FROZEN);
  }

  /**
   * Freezes the current node and, with the same CAS, links behind it a copy that has this value.
   * The key is never absent. The copy may come from the reserve, since it frees the original.
   */
  boolean freezeAndCopy(Guard guard, NodePool nodes, long value) {
    long copy = guard.allocateFromReserve(nodes);
    ListNode.initialize(copy, key(), value, next);
    if (ListNode.compareAndSetNext(current, next, copy | ListNode.FROZEN)) {
      next = copy;
      return true;
    }
    guard.discard(nodes, copy);
    return false;
  }

  /** Sees to it that the node which this cursor has just frozen is unlinked and retired. */
  void unlinkFrozen(Guard guard, NodePool nodes) {
    if (ListNode.compareAndSetNext(previous, current, next)) {
      guard.retire(nodes, current);
    } else {
      seek(guard, nodes, key());
    }
  }
}
