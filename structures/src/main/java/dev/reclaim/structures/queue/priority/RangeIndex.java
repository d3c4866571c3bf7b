package dev.reclaim.structures.queue.priority;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.support.Padded;
import org.agrona.collections.LongLongConsumer;

/**
 * Finds a range at which a push can join the list. It maps the least priority that a range takes to
 * the range's address.
 *
 * <p>The index gives hints only. It may lack a range, or keep one that is of no more use, and the
 * pushes that notice put that right. So an update for which the map has no room is just left out.
 * An entry owns its range, which is therefore not retired before the entry has been removed. No
 * push may ever come across an entry whose removal was left out, so that starts a {@link #tidy}.
 */
final class RangeIndex {
  private static final GuardLocal<Floor> FLOOR = new GuardLocal<>(Floor::new);

  /** No range's low is below this priority, so a pass over the index ends here. */
  private static final long TIDY = Long.MIN_VALUE;

  private final OrderedLongMap map;
  private final NodePool ranges;

  /** The address of a counter that goes up between an entry's removal and its range's release. */
  private final long removals;

  /** The address of the priority from which {@link #tidy} goes on downwards. */
  private final long untidyUpTo;

  RangeIndex(OrderedLongMap map, NodePool ranges) {
    this.map = map;
    this.ranges = ranges;
    this.removals = ranges.newRoot(Long.BYTES);
    this.untidyUpTo = ranges.newRoot(Long.BYTES);
    Memory.setVolatile(untidyUpTo, TIDY);
  }

  /** Protects and returns the last indexed range whose low is below the priority, or null. */
  long find(Guard guard, int slot, long priority) {
    Floor floor = guard.local(FLOOR);
    while (true) {
      long removalsBefore = Memory.getVolatile(removals);
      if (!map.floor(priority, floor)) {
        return NULL;
      }
      guard.hold(slot, floor.range);
      // Pairs with the count in remove(). The entry was there after the first read, so its removal
      // is counted later. If that is not by now, the range is retired after the hold, if at all.
      if (Memory.getVolatile(removals) == removalsBefore) {
        return floor.range;
      }
    }
  }

  /** Adds a protected range that takes some priority, unless it or its key is there already. */
  void add(Guard guard, long range) {
    if (!PriorityRange.tryShareWithIndex(range)) {
      return;
    }
    if (!tryPut(range)) {
      PriorityRange.release(guard, ranges, range, PriorityRange.INDEX);
    } else if (PriorityRange.isGone(PriorityRange.chunk(range))) {
      remove(guard, range); // The thread that unlinked it may have looked before the put.
    }
  }

  /** Removes a protected range, if it is there. */
  void remove(Guard guard, long range) {
    if (PriorityRange.isOwnedBy(range, PriorityRange.INDEX) && tryRemove(range)) {
      Memory.getAndAdd(removals, 1);
      PriorityRange.release(guard, ranges, range, PriorityRange.INDEX);
    }
  }

  /** If a pass over the index is under way, examines one entry and removes it if it is gone. */
  void tidy(Guard guard, int slot) {
    long from = Memory.getVolatile(untidyUpTo);
    if (from == TIDY) {
      return;
    }
    long range = find(guard, slot, from);
    Memory.compareAndSet(untidyUpTo, from, range == NULL ? TIDY : PriorityRange.low(range));
    if (range != NULL && PriorityRange.isGone(PriorityRange.chunk(range))) {
      remove(guard, range);
    }
  }

  /** Frees, in a teardown, the ranges that the list no longer owns; and closes the map. */
  void close() {
    try (map) {
      map.forEach(
          (key, range) -> {
            if (!PriorityRange.isOwnedBy(range, PriorityRange.LIST)) {
              ranges.free(range);
            }
          });
    } catch (IllegalStateException ignored) {
      // The reclaimer was closed while the teardown waited its turn. It releases the map itself.
    }
  }

  private boolean tryPut(long range) {
    try {
      return map.putIfAbsent(PriorityRange.low(range) + 1, range);
    } catch (PoolExhaustedException | OutOfMemoryError noRoom) {
      return false;
    }
  }

  private boolean tryRemove(long range) {
    try {
      return map.remove(PriorityRange.low(range) + 1, range);
    } catch (PoolExhaustedException | OutOfMemoryError noRoom) {
      Memory.setVolatile(untidyUpTo, Long.MAX_VALUE);
      return false;
    }
  }

  private static final class Floor extends Padded implements LongLongConsumer {
    long range;

    @Override
    public void accept(long key, long value) {
      range = value;
    }
  }
}
