package dev.reclaim.hazard;

import dev.reclaim.Memory;
import dev.reclaim.Ref;
import dev.reclaim.spi.AbstractGuard;
import dev.reclaim.spi.AbstractReclaimer;

/** The reader's side of hazard pointers and of pass the buck: publish, fence, read again. */
abstract class PointerGuard extends AbstractGuard {
  final Slots slots = new Slots();
  final Fence fence;

  PointerGuard(AbstractReclaimer<?> reclaimer, Fence fence) {
    super(reclaimer);
    this.fence = fence;
  }

  @Override
  public final long protect(int slot, long link) {
    long value = Memory.getAcquire(link);
    hold(slot, value);
    return Memory.getVolatile(link) == value ? value : protectAgain(slot, link);
  }

  /** The retry loop is out of line, so that it is not a loop inside every traversal's loop. */
  private long protectAgain(int slot, long link) {
    long value;
    do {
      value = Memory.getAcquire(link);
      hold(slot, value);
    } while (Memory.getVolatile(link) != value);
    return value;
  }

  @Override
  public final void hold(int slot, long reference) {
    slots.set(slot, Ref.address(reference));
    fence.afterPublishing();
  }

  @Override
  public final boolean mustConfirm() {
    return true;
  }

  @Override
  protected final void clearSlots() {
    slots.clear();
  }
}
