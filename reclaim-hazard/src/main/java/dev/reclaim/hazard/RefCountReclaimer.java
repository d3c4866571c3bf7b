package dev.reclaim.hazard;

import dev.reclaim.Memory;
import dev.reclaim.Ref;
import dev.reclaim.internal.scheme.BoundedReclaimer;
import dev.reclaim.internal.scheme.InlinedGuard;
import dev.reclaim.internal.scheme.Slots;
import dev.reclaim.internal.scheme.SortedLongs;
import dev.reclaim.spi.RetireList;
import dev.reclaim.spi.Settings;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Reference counting, after Valois, <i>Lock-Free Linked Lists Using Compare-and-Swap</i> (1995),
 * and Detlefs, Martin, Moir and Steele, <i>Lock-Free Reference Counting</i> (2001).
 *
 * <p>A reader loads a link, raises the count of the node that it names, and loads the link again.
 * It lowers the count when it reuses the slot. A retired node is free once its count is zero, so a
 * collection reads one count for each node and does not look at other guards.
 *
 * <p>Departures:
 *
 * <ul>
 *   <li>The counts lie in a table, indexed by a hash of the address. They cannot lie in the nodes:
 *       the word that a reader loads may name a freed node, or no node at all.
 *   <li>Nodes can therefore share a count, and a stalled reader would in time hold back any number
 *       of them. So each guard also records the addresses on which it has counted itself. A
 *       collection consults those records when it is left with more nodes than it may keep.
 *   <li>Only readers are counted, not links. The structure says when a node is unlinked, and the
 *       guard that retired the node frees it, rather than the last reader.
 * </ul>
 */
final class RefCountReclaimer extends BoundedReclaimer<RefCountReclaimer.CountingGuard> {
  private static final int INDEX_BITS = 12;

  /** 2<sup>64</sup> over the golden ratio, which spreads evenly spaced addresses well. */
  private static final long HASH_MULTIPLIER = 0x9E3779B97F4A7C15L;

  private static final int NONE = -1;

  private final AtomicIntegerArray counts = new AtomicIntegerArray(1 << INDEX_BITS);

  RefCountReclaimer(Settings settings) {
    super(settings, false);
    counts.get(0); // Links the call, which takes heap that the first collection may not have.
  }

  @Override
  protected CountingGuard newGuard() {
    return new CountingGuard();
  }

  /** Each guard has a threshold of new nodes, and keeps no more than there are slots. */
  @Override
  protected long bound(long live, long threshold, long node) {
    return guardCount() * (threshold + slotCount() * node);
  }

  static int indexOf(long node) {
    return (int) ((node * HASH_MULTIPLIER) >>> (Long.SIZE - INDEX_BITS));
  }

  /**
   * A count is raised before the guard notes that it must lower it, and the note is erased before
   * the count is lowered. An error in between leaves the count too high, which only delays freeing.
   */
  final class CountingGuard extends InlinedGuard.ByCount {
    /** Ints at each end of {@link #raised}, which keep other objects off its cache lines. */
    private static final int PADDING = 16;

    private final Slots addresses = new Slots();
    private final SortedLongs counted = new SortedLongs();

    /** For each slot in {@link #slotsCounted}, the index of the count that it has raised. */
    private final int[] raised = new int[PADDING + SLOTS + PADDING];

    /** A bit for each slot that has raised a count. */
    private int slotsCounted;

    CountingGuard() {
      super(RefCountReclaimer.this);
    }

    @Override
    protected long protectLink(int slot, long link) {
      long value;
      do {
        value = Memory.getAcquire(link);
        holdNode(slot, value);
      } while (Memory.getVolatile(link) != value);
      return value;
    }

    @Override
    protected void holdNode(int slot, long reference) {
      long node = Ref.address(reference);
      addresses.set(slot, node);
      int previous = (slotsCounted & (1 << slot)) == 0 ? NONE : raised[PADDING + slot];
      if (node == Ref.NULL) {
        slotsCounted &= ~(1 << slot);
      } else {
        int index = indexOf(node);
        // Pairs with the read of the count in collect(). If this comes first, the collection sees
        // it, and the address above too. If the read comes first, the node is already unlinked and
        // the caller cannot confirm it.
        counts.incrementAndGet(index);
        raised[PADDING + slot] = index;
        slotsCounted |= 1 << slot;
      }
      // Last, so that a node which is held again in the same slot is counted throughout.
      if (previous != NONE) {
        counts.decrementAndGet(previous);
      }
    }

    @Override
    protected void clearSlots() {
      addresses.clear();
      while (slotsCounted != 0) {
        int slot = Integer.numberOfTrailingZeros(slotsCounted);
        slotsCounted &= slotsCounted - 1;
        counts.decrementAndGet(raised[PADDING + slot]);
      }
    }

    @Override
    protected void collect() {
      tick(); // Only so that the statistics can tell which open guard is oldest.
      freeUncounted();
      if (retired().size() > slotCount()) {
        freeThoseThatOnlyShareACount();
      }
    }

    @Override
    protected void collectAll() {
      freeUncounted();
      if (!retired().isEmpty()) {
        freeThoseThatOnlyShareACount();
      }
    }

    private void freeUncounted() {
      RetireList retired = retired();
      for (long left = retired.size(); left > 0; left--) {
        freeOldestUnless(counts.get(indexOf(retired.oldestNode())) != 0);
      }
    }

    private void freeThoseThatOnlyShareACount() {
      counted.clear();
      int guards = guardsToScan();
      for (int i = 0; i < guards; i++) {
        // An idle guard holds nothing, even if an error kept it from erasing its records.
        if (guard(i).announcement() != IDLE) {
          guard(i).addresses.copyTo(counted);
        }
      }
      counted.sort();
      RetireList retired = retired();
      for (long left = retired.size(); left > 0; left--) {
        freeOldestUnless(counted.contains(retired.oldestNode()));
      }
    }

    private void freeOldestUnless(boolean held) {
      if (held) {
        retired().moveOldestTo(retired());
      } else {
        freeOldest(retired());
      }
    }
  }
}
