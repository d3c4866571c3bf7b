package dev.reclaim.internal.guarded;

import dev.reclaim.internal.Preload;
import dev.reclaim.internal.Uncaught;
import dev.reclaim.internal.os.CallStack;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The leases of one resource: hazard slots that turn into a reference count.
 *
 * <p>While the resource is current, a lease only marks a {@link LeaseSlot}, and each thread keeps
 * to a slot of its own. {@link #retire} seals every slot, and adds the leases that it finds to the
 * count. From then on no lease can start, each that ends lowers the count, and whoever lowers it to
 * zero runs the last action.
 *
 * <p>The invariant: every open lease is either in the count or in an unsealed slot of the table,
 * and the count has one share for the table until all of its slots are sealed.
 *
 * <p>The table never grows. A thread that finds all its slots held seals one, which moves that
 * lease into the count, and puts a new slot in its place. So leases that are kept for long get out
 * of the readers' way.
 *
 * <p>The idea is that of Rust's arc-swap, whose slots are shared by all values and hold a pointer.
 * Here each resource has its own, so a reader stores no reference, which would make the collector
 * mark a shared card, and need not read the current resource a second time.
 */
public final class LeaseTable {
  /** A thread uses this many slots, starting at the one that its id selects. */
  private static final int WINDOW = 8;

  /** Takes the place of every slot in a retired table. It has no token, so it is never free. */
  private static final LeaseSlot RETIRED = new LeaseSlot(new Object(), 0);

  static {
    RETIRED.clear();
    // Linking a call takes heap and much stack, which the first real retirement may not have.
    Preload.classes(Uncaught.class);
    LeaseTable rehearsal = new LeaseTable(1, (slot, token) -> {}, () -> {});
    LeaseSlot held = rehearsal.slotFor(0);
    long ticket = held.nextTicket();
    held.tryStart(ticket);
    rehearsal.retire();
    rehearsal.end(held, ticket);
  }

  private final AtomicReferenceArray<@Nullable LeaseSlot> slots;
  private final AtomicLong count = new AtomicLong(1);
  private final BiConsumer<LeaseSlot, Object> onNewSlot;
  private final Runnable lastAction;

  /**
   * Creates a table with no leases.
   *
   * @param size a power of two
   * @param onNewSlot is given each new slot with its token
   * @param lastAction runs once, when the table is retired and has no lease; it must not throw
   */
  public LeaseTable(int size, BiConsumer<LeaseSlot, Object> onNewSlot, Runnable lastAction) {
    this.slots = new AtomicReferenceArray<>(size);
    this.onNewSlot = onNewSlot;
    this.lastAction = lastAction;
  }

  /** Returns a slot for the thread to try. If it fails there, another thread has made progress. */
  public LeaseSlot slotFor(long thread) {
    LeaseSlot first = slots.get(index(thread, 0));
    return first != null && first.regular == thread && first.isFree() ? first : search(thread);
  }

  /** Prefers a slot of the thread's own, then a vacant place, then another thread's free slot. */
  private LeaseSlot search(long thread) {
    int window = Math.min(WINDOW, slots.length());
    for (int i = 0; i < window; i++) {
      LeaseSlot slot = slots.get(index(thread, i));
      if (slot != null && slot.regular == thread && slot.isFree()) {
        return slot;
      }
    }
    for (int i = 0; i < window; i++) {
      LeaseSlot slot = slots.get(index(thread, i));
      if (slot == null || slot.isSpent()) {
        return renew(index(thread, i), slot, thread);
      }
    }
    // Starting at random keeps two threads from taking one slot from each other for ever.
    int start = ThreadLocalRandom.current().nextInt(window);
    for (int i = 0; i < window; i++) {
      LeaseSlot slot = slots.get(index(thread, (start + i) % window));
      if (slot != null && slot.isFree()) {
        slot.regular = thread;
        return slot;
      }
    }
    return renew(index(thread, start), slots.get(index(thread, start)), thread);
  }

  private int index(long thread, int offset) {
    return ((int) thread + offset) & (slots.length() - 1);
  }

  /** Puts a new slot in the place of an old one; returns one that is never free if that fails. */
  private LeaseSlot renew(int index, @Nullable LeaseSlot old, long thread) {
    if (old == RETIRED) {
      return RETIRED;
    }
    // An overflow in moveIntoCount would leave the count too high.
    CallStack.requireRoomInAnyMode();
    Object token = new Object();
    LeaseSlot slot = new LeaseSlot(token, thread);
    onNewSlot.accept(slot, token);
    // The old slot is sealed while it is still in the table, so retire() cannot miss its lease.
    moveIntoCount(old);
    return slots.compareAndSet(index, old, slot) ? slot : RETIRED;
  }

  /** The count rises first, because a lease may end and lower it as soon as its slot is sealed. */
  private void moveIntoCount(@Nullable LeaseSlot slot) {
    if (slot != null && tryRaiseCount() && !slot.seal()) {
      lowerCount();
    }
  }

  /** Fails once the count is zero, when every slot has been sealed. */
  private boolean tryRaiseCount() {
    return count.getAndUpdate(shares -> shares == 0 ? 0 : shares + 1) != 0;
  }

  private void lowerCount() {
    if (count.decrementAndGet() == 0) {
      lastAction.run();
    }
  }

  /** Ends the lease with this ticket, unless it has ended. */
  public void end(LeaseSlot slot, long ticket) {
    if (slot.end(ticket)) {
      lowerCount();
    }
  }

  /** Refuses new leases, and runs the last action once the open ones have ended. Call it once. */
  public void retire() {
    for (int i = 0; i < slots.length(); i++) {
      moveIntoCount(slots.getAndSet(i, RETIRED));
    }
    lowerCount();
  }
}
