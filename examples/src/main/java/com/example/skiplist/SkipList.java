package com.example.skiplist;

import static com.example.skiplist.Tower.MARK;
import static com.example.skiplist.Tower.isMarked;
import static com.example.skiplist.Tower.link;
import static dev.reclaim.Ref.NULL;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.collection.OrderedLongMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntSupplier;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import org.agrona.collections.LongLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free skip list, after Fraser, <i>Practical lock-freedom</i> (2004).
 *
 * <p>Each level is a sorted list whose nodes are marked before they are unlinked. Level 0 decides
 * what the map holds, and the others only speed up the search. A node is linked from the bottom up
 * and marked from the top down. An insertion linearizes at the CAS that links level 0, and a
 * removal at the CAS that marks it.
 *
 * <p>Departures: values never change. An overwrite marks the old node's link and points it at a new
 * node, in one CAS. An insertion searches again for each upper level, because it has too few slots
 * to remember its path. A count of claims in each node decides who retires it.
 */
public class SkipList implements OrderedLongMap {
  /** A quarter of each level's nodes reach the next, so this suits up to 16 million entries. */
  private static final int LEVELS = 12;

  private enum Outcome {
    UNCHANGED,
    INSERTED,
    REPLACED
  }

  private record Entry(long key, long value) {}

  private final NodePool nodes;
  private final long head;
  private final int levels;
  private final IntSupplier heights;
  private final LongAdder size = new LongAdder();

  /** Creates an empty map with room for {@code capacity} nodes, garbage included. */
  public SkipList(Reclaimer reclaimer, long capacity) {
    this(reclaimer, capacity, LEVELS, SkipList::randomHeight);
  }

  /** Lets a test choose few levels, and heights that are the same in each run. */
  SkipList(Reclaimer reclaimer, long capacity, int levels, IntSupplier heights) {
    this.levels = levels;
    this.heights = heights;
    nodes = reclaimer.pool("skip-list", Tower.bytes(levels), capacity).build();
    head = nodes.newRoot(Tower.bytes(levels));
  }

  private static int randomHeight() {
    return 1 + Integer.numberOfTrailingZeros(ThreadLocalRandom.current().nextInt()) / 2;
  }

  Cursor newCursor(Guard guard, NodePool pool, long root, int rootHeight) {
    return new Cursor(guard, pool, root, rootHeight);
  }

  /** Inserts the entry if {@code inserts} is set, or overwrites a value that matches. */
  private Outcome store(long key, long value, boolean inserts, LongPredicate overwrites) {
    try (Guard guard = nodes.enter()) {
      Cursor at = newCursor(guard, nodes, head, levels);
      while (true) {
        at.prepareUpdate(key, 0);
        boolean present = at.isAt(key);
        if (present ? !overwrites.test(Tower.value(at.current)) : !inserts) {
          return Outcome.UNCHANGED;
        }
        int height = Math.min(heights.getAsInt(), levels);
        long node = guard.allocate(nodes);
        guard.hold(Cursor.OWN_SLOT, node);
        long next = present ? markUpperLevels(at.current) : at.current;
        Tower.fill(node, key, value, height, next);
        if (present
            ? markBottom(at.current, next, node)
            : Memory.compareAndSet(link(at.previous, 0), next, node)) {
          size.add(present ? 0 : 1);
          buildTower(at, node, present);
          return present ? Outcome.REPLACED : Outcome.INSERTED;
        }
        guard.discard(nodes, node);
      }
    }
  }

  /** Links the upper levels of a node that is in the map, unless a removal overtakes that. */
  private static void buildTower(Cursor at, long node, boolean replacesANode) {
    int height = Tower.height(node);
    int linked = 1;
    while (linked < height && at.linkAt(node, linked)) {
      linked++;
    }
    if (linked < height) {
      at.dropClaims(node, height - linked);
    }
    // A remover's search may have passed before the last level was linked, so cut it out here.
    if (replacesANode || isMarked(Memory.getVolatile(link(node, linked - 1)))) {
      at.prepareUpdate(Tower.key(node), 0);
    }
  }

  private boolean delete(long key, LongPredicate matches) {
    try (Guard guard = nodes.enter()) {
      Cursor at = newCursor(guard, nodes, head, levels);
      while (true) {
        at.prepareUpdate(key, 0);
        if (!at.isAt(key) || !matches.test(Tower.value(at.current))) {
          return false;
        }
        long next = markUpperLevels(at.current);
        if (markBottom(at.current, next, next)) {
          size.decrement();
          at.prepareUpdate(key, 0); // Cuts the node out of each level.
          return true;
        }
      }
    }
  }

  /** Marks all levels but the lowest, linked or not, and returns the successor at the lowest. */
  private static long markUpperLevels(long node) {
    for (int level = Tower.height(node) - 1; level > 0; level--) {
      Memory.getAndBitwiseOr(link(node, level), MARK);
    }
    return Ref.address(Memory.getVolatile(link(node, 0)));
  }

  /** Takes the node's entry out of the map, and gives the node its last successor. */
  private static boolean markBottom(long node, long next, long successor) {
    return Memory.compareAndSet(link(node, 0), next, successor | MARK);
  }

  /** Returns the entry of the key, or else the nearest one above or below it. */
  private @Nullable Entry nearest(long key, boolean above) {
    try (Guard guard = nodes.enter()) {
      Cursor at = newCursor(guard, nodes, head, levels);
      at.read(key);
      long node = above || at.isAt(key) ? at.current : at.previous;
      return node == NULL || node == head ? null : new Entry(Tower.key(node), Tower.value(node));
    }
  }

  private @Nullable Entry entryOf(long key) {
    Entry entry = nearest(key, true);
    return entry != null && entry.key == key ? entry : null;
  }

  @Override
  public boolean get(long key, LongConsumer sink) {
    Entry entry = entryOf(key);
    if (entry != null) {
      sink.accept(entry.value);
    }
    return entry != null;
  }

  @Override
  public long getOrDefault(long key, long absent) {
    Entry entry = entryOf(key);
    return entry == null ? absent : entry.value;
  }

  @Override
  public boolean containsKey(long key) {
    return entryOf(key) != null;
  }

  @Override
  public boolean floor(long key, LongLongConsumer sink) {
    Entry entry = nearest(key, false);
    if (entry != null) {
      sink.accept(entry.key, entry.value);
    }
    return entry != null;
  }

  /** Searches anew for each entry, so that the visitor runs with no guard open. */
  @Override
  public long scan(long from, long to, long limit, LongLongConsumer visitor) {
    if (limit < 0) {
      throw new IllegalArgumentException("The limit is negative: " + limit);
    }
    long visited = 0;
    Entry entry = nearest(from, true);
    while (visited < limit && entry != null && entry.key <= to) {
      visitor.accept(entry.key, entry.value);
      entry = ++visited == limit || entry.key == to ? null : nearest(entry.key + 1, true);
    }
    return visited;
  }

  @Override
  public boolean put(long key, long value) {
    return store(key, value, true, old -> true) == Outcome.INSERTED;
  }

  @Override
  public boolean putIfAbsent(long key, long value) {
    return store(key, value, true, old -> false) == Outcome.INSERTED;
  }

  @Override
  public boolean replace(long key, long expected, long value) {
    return store(key, value, false, old -> old == expected) == Outcome.REPLACED;
  }

  @Override
  public boolean remove(long key) {
    return delete(key, old -> true);
  }

  @Override
  public boolean remove(long key, long expected) {
    return delete(key, old -> old == expected);
  }

  @Override
  public long size() {
    nodes.enter().close(); // Refuses the call after close, as every other method does.
    return size.sum();
  }

  @Override
  public void close() {
    nodes.close(this::freeAll);
  }

  /** A marked node may be left at some levels only, so each level gives up its own claims. */
  private void freeAll() {
    for (int level = 0; level < levels; level++) {
      long node = Memory.getPlain(link(head, level));
      while (node != NULL) {
        long next = Ref.address(Memory.getPlain(link(node, level)));
        if (Tower.dropClaims(node, 1)) {
          nodes.free(node);
        }
        node = next;
      }
    }
  }
}
