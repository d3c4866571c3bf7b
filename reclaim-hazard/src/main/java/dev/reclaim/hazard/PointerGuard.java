package dev.reclaim.hazard;

import dev.reclaim.Memory;
import dev.reclaim.Ref;
import dev.reclaim.internal.scheme.InlinedGuard;
import dev.reclaim.internal.scheme.Slots;
import dev.reclaim.internal.scheme.SortedLongs;
import dev.reclaim.spi.RetireList;

/**
 * A guard with hazard pointers. To read, it publishes a node's address, fences, and loads the link
 * again. To {@linkplain #scan scan}, it copies every guard's slots and frees the nodes in none.
 */
abstract class PointerGuard extends InlinedGuard.ByAddress {
  /**
   * After this many fences that a scan asked for, a reader tries doing without. They cost many
   * times more than the one system call that a scan needs to ask again.
   */
  static final int FENCES_BEFORE_RELAXING = 1 << 14;

  final Slots slots = new Slots();

  private final PointerReclaimer<?> reclaimer;
  private final Fence fence;
  private final SortedLongs hazards = new SortedLongs();
  private int fences;

  PointerGuard(PointerReclaimer<?> reclaimer) {
    super(reclaimer);
    this.reclaimer = reclaimer;
    this.fence = reclaimer.fence;
  }

  @Override
  protected final long protectLink(int slot, long link) {
    long value = Memory.getAcquire(link);
    holdNode(slot, value);
    return Memory.getVolatile(link) == value ? value : protectAgain(slot, link);
  }

  /** The retry loop is out of line, so that it is not a loop inside every traversal's loop. */
  private long protectAgain(int slot, long link) {
    long value;
    do {
      value = Memory.getAcquire(link);
      holdNode(slot, value);
    } while (Memory.getVolatile(link) != value);
    return value;
  }

  @Override
  protected final void holdNode(int slot, long reference) {
    slots.set(slot, Ref.address(reference));
    if (fence.afterPublishing() && ++fences % FENCES_BEFORE_RELAXING == 0) {
      fence.relax();
    }
  }

  @Override
  protected final void clearSlots() {
    slots.clear();
  }

  /**
   * Frees each of this guard's retired nodes that is in no slot. The others keep their order.
   *
   * @return false if the system refused the fence, and so nothing could be freed
   */
  final boolean scan() {
    RetireList retired = retired();
    if (!reclaimer.fenceForScan(this, retired.size())) {
      return false;
    }
    reclaimer.readSlots(hazards);
    for (long left = retired.size(); left > 0; left--) {
      if (hazards.contains(retired.oldestNode())) {
        retired.moveOldestTo(retired);
      } else {
        freeOldest(retired);
      }
    }
    return true;
  }
}
