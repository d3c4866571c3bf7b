package dev.reclaim.structures.list;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Recovery;
import dev.reclaim.Ref;
import dev.reclaim.structures.support.AbstractOrderedLongMap;
import dev.reclaim.structures.support.Batch;
import dev.reclaim.structures.support.Capacity;
import dev.reclaim.structures.support.Found;
import dev.reclaim.structures.support.Outcome;
import dev.reclaim.structures.support.PoolFamily;
import dev.reclaim.structures.support.Preload;
import dev.reclaim.structures.support.Update;

/**
 * A sorted linked list, after Harris, <i>A Pragmatic Implementation of Non-Blocking
 * Linked-Lists</i>, in the form of Michael, <i>High Performance Dynamic Lock-Free Hash Tables and
 * List-Based Sets</i>. Every operation takes time in proportion to the list's length.
 *
 * <p>The map's entries are the nodes whose links are not frozen. All of them are reachable from the
 * head, in strictly ascending order. An insertion linearizes at the CAS that links its node, and a
 * removal at the CAS that freezes one. An operation that changes nothing linearizes where it read,
 * unfrozen, the link of the key's node or the link that passes over the key. The thread whose CAS
 * unlinks a node retires it.
 *
 * <p>The papers describe sets. Here a value never changes in place, where a write could land after
 * the node's removal. Instead one CAS freezes the node and links a copy with the new value behind
 * it, so that replacement and removal compete for the same word.
 *
 * <p>The list drops anchors, and its updates help with {@linkplain ListRecovery recoveries}.
 */
public final class LinkedListMap extends AbstractOrderedLongMap {
  private static final String NAME = "linked-list";

  /** Nodes for the copies that replacements and recoveries make while the map is full. */
  private static final int RESERVE = 2048;

  static {
    Preload.classes(ListCursor.class, ListNode.class, ListRecovery.class);
  }

  private final NodePool nodes;
  private final long head;

  /** Creates an empty map with room for {@code capacity} entries, from 1 to 2<sup>30</sup>. */
  public LinkedListMap(Reclaimer reclaimer, long capacity) {
    this(reclaimer, capacity, RESERVE);
  }

  LinkedListMap(Reclaimer reclaimer, long capacity, int reserve) {
    Capacity.check(NAME, capacity);
    PoolFamily family = new PoolFamily();
    try {
      nodes = family.add(reclaimer.pool(NAME, ListNode.BYTES, capacity).reserve(reserve));
      head = nodes.newRoot(ListNode.BYTES);
    } catch (RuntimeException | Error e) {
      family.abandon();
      throw e;
    }
  }

  @Override
  protected NodePool pool() {
    return nodes;
  }

  @Override
  protected boolean lookup(Guard guard, long key, Found found) {
    ListCursor cursor = ListCursor.atHead(guard, nodes, head);
    return find(cursor, guard, key) && found.set(key, cursor.value());
  }

  @Override
  protected Outcome update(Guard guard, Update update, long key, long expected, long value) {
    ListCursor cursor = ListCursor.atHead(guard, nodes, head);
    Recovery recovery = guard.pendingRecovery(nodes);
    if (recovery != null) {
      ListRecovery.help(recovery, cursor, guard, nodes);
    }
    while (true) {
      if (!find(cursor, guard, key)) {
        if (!update.inserts()) {
          return Outcome.UNCHANGED;
        }
        if (cursor.insert(guard, nodes, key, value)) {
          return Outcome.INSERTED;
        }
      } else if (!update.appliesTo(cursor.value(), expected)) {
        return Outcome.UNCHANGED;
      } else if (update.removes() ? cursor.freeze() : cursor.freezeAndCopy(guard, nodes, value)) {
        cursor.unlinkFrozen(guard, nodes);
        return update.removes() ? Outcome.REMOVED : Outcome.REPLACED;
      }
    }
  }

  private boolean find(ListCursor cursor, Guard guard, long key) {
    return cursor.seek(guard, nodes, key) && cursor.key() == key;
  }

  @Override
  protected void collect(Guard guard, long from, long to, Batch batch) {
    ListCursor cursor = ListCursor.atHead(guard, nodes, head);
    boolean more = cursor.seek(guard, nodes, from);
    while (more && cursor.key() <= to) {
      more = batch.add(cursor.key(), cursor.value()) && cursor.advance(guard, nodes);
    }
  }

  @Override
  protected boolean findFloor(Guard guard, long key, Found found) {
    ListCursor cursor = ListCursor.atHead(guard, nodes, head);
    long floor = find(cursor, guard, key) ? cursor.node() : cursor.previousNode();
    return floor != NULL && found.set(ListNode.key(floor), ListNode.value(floor));
  }

  @Override
  public void close() {
    nodes.close(this::freeAll);
  }

  private void freeAll() {
    long node = Memory.getPlain(ListNode.link(head));
    while (node != NULL) {
      long next = Ref.address(Memory.getPlain(ListNode.link(node)));
      nodes.free(node);
      node = next;
    }
  }
}
