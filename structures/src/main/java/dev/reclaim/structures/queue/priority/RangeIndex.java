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
 * <p>The index gives hints only. It may lack a range, or still have one that has left the list, and
 * a push that notices either corrects it. So if the map has no room for an update, the update is
 * skipped.
 *
 * <p>A range is not retired while an entry of the index names it. A skipped removal would therefore
 * leak the range, unless some push happened to find that entry. To prevent the leak, a skipped
 * removal starts a pass over the whole index, which later pushes carry out in {@link #tidy}.
 */
final class RangeIndex {
  private static final GuardLocal<Floor> FLOOR = new GuardLocal<>(Floor::new);

  /** The position when no pass is under way. No range's low is below it, so each pass ends here. */
  private static final long NO_PASS = Long.MIN_VALUE;

  private final OrderedLongMap map;
  private final NodePool ranges;

  /** The address of a counter that goes up between an entry's removal and its range's release. */
  private final long removals;

  /** The address of the priority that the pass has reached, on its way down. */
  private final long passPosition;

  RangeIndex(OrderedLongMap map, NodePool ranges) {
    this.map = map;
    this.ranges = ranges;
    this.removals = ranges.newRoot(Long.BYTES);
    this.passPosition = ranges.newRoot(Long.BYTES);
    Memory.setVolatile(passPosition, NO_PASS);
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
      // Pairs with the increment in remove(), which comes after the entry has left the map and
      // before the range can be retired. The entry was still in the map after our first read of
      // the counter. So if the counter is unchanged, the increment has yet to happen, and the scan
      // that follows the retire will see our slot. If it has changed, we search again.
      if (Memory.getVolatile(removals) == removalsBefore) {
        return floor.range;
      }
    }
  }

  /** Adds a protected range that can take a push, unless the index has it or its key already. */
  void add(Guard guard, long range) {
    if (!PriorityRange.tryShareWithIndex(range)) {
      return;
    }
    if (!tryPut(range)) {
      PriorityRange.release(guard, ranges, range, PriorityRange.INDEX);
    } else if (PriorityRange.isGone(PriorityRange.chunk(range))) {
      remove(guard, range); // The thread that unlinked it may have tried that before our put.
    }
  }

  /** Removes a protected range, if it is there. */
  void remove(Guard guard, long range) {
    if (PriorityRange.isOwnedBy(range, PriorityRange.INDEX) && tryRemove(range)) {
      Memory.getAndAdd(removals, 1);
      PriorityRange.release(guard, ranges, range, PriorityRange.INDEX);
    }
  }

  /**
   * If a pass over the index is under way, examines one entry, and removes it if its range has left
   * the list.
   */
  void tidy(Guard guard, int slot) {
    long from = Memory.getVolatile(passPosition);
    if (from == NO_PASS) {
      return;
    }
    long range = find(guard, slot, from);
    Memory.compareAndSet(passPosition, from, range == NULL ? NO_PASS : PriorityRange.low(range));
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
      Memory.setVolatile(passPosition, Long.MAX_VALUE);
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
