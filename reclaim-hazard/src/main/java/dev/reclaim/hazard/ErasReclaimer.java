package dev.reclaim.hazard;

import dev.reclaim.Memory;
import dev.reclaim.Ref;
import dev.reclaim.internal.scheme.BoundedReclaimer;
import dev.reclaim.internal.scheme.InlinedGuard;
import dev.reclaim.internal.scheme.Slots;
import dev.reclaim.internal.scheme.SortedLongs;
import dev.reclaim.spi.Quarantine;
import dev.reclaim.spi.RetireList;
import dev.reclaim.spi.Settings;
import java.lang.invoke.VarHandle;
import java.util.function.LongPredicate;

/**
 * Ramalhete and Correia, <i>Hazard Eras: Non-Blocking Memory Reclamation</i> (2017).
 *
 * <p>The clock counts eras, and each node records those of its birth and its retirement. A guard
 * publishes the era in which it loaded a link instead of the node's address, and so stores nothing
 * until the era changes. A node is free once no published era lies within its lifetime.
 *
 * <p>Departures:
 *
 * <ul>
 *   <li>The era that a guard announces when it is borrowed counts as published in every slot. Most
 *       operations end within that era, and publish nothing more.
 *   <li>A guard publishes no era but that one and the next. An operation that lasts longer goes on
 *       with addresses, as hazard pointers do. Otherwise a thread that paused before each link
 *       would hold a different era in each slot, and with each era all the nodes then alive.
 *   <li>{@code hold} always publishes an address. An era would not do: the node could be freed and
 *       born again, in a later era and at the same link, before the caller confirms it.
 *   <li>An era ends with each collection, and after a number of allocations, not after each retire.
 *   <li>Nodes that an old era holds back wait in a quarantine, so that scans do not examine them
 *       again and again. All guards share it, so any of them frees the nodes when the era goes.
 * </ul>
 */
final class ErasReclaimer extends BoundedReclaimer<ErasReclaimer.EraGuard> {
  /** Set in a slot that holds an era, shifted left by one, rather than an address. */
  private static final long ERA_TAG = 1;

  /** A collection takes at most this many thresholds of nodes out of quarantine. */
  private static final int DRAIN_RATE = 4;

  private final Quarantine quarantine = new Quarantine();

  ErasReclaimer(Settings settings) {
    super(settings, true);
  }

  @Override
  protected EraGuard newGuard() {
    return new EraGuard();
  }

  /**
   * A stalled guard holds the nodes that were in use when it stalled, which the caller counts as
   * {@code live}. It also holds those that are born afterwards in the two eras that it may publish.
   *
   * <p>Besides, each guard has retired nodes that are waiting in its own list: up to a threshold
   * retired since its last scan, a threshold that were too recent for that scan, and at worst one
   * node for each slot of each guard.
   */
  @Override
  protected long bound(long live, long threshold, long node) {
    long guards = guardCount();
    long bornInAnEra = Math.min(Math.max(retireThreshold(), guards) * node, guards * threshold);
    return live + guards * (2 * bornInAnEra + 2 * threshold + slotCount() * node);
  }

  final class EraGuard extends InlinedGuard.ByEra {
    private final Slots slots = new Slots();
    private final SortedLongs eras = new SortedLongs();
    private final SortedLongs hazards = new SortedLongs();
    private final LongPredicate stillPublished = eras::contains;
    private boolean slotsUsed;

    /** The era of this guard's last allocation, and how many more it may make in that era. */
    private long birthEra;

    private long birthsLeft;

    EraGuard() {
      super(ErasReclaimer.this);
    }

    @Override
    protected long protectLink(int slot, long link) {
      // The node was born before this load, so no later than the era that is read next. If the
      // caller then confirms the node, it is retired in that era or later. So the era lies within
      // the node's lifetime, and publishing it keeps the node.
      long value = Memory.getVolatile(link);
      return clock() == announcement() ? value : protectInLaterEra(slot, link);
    }

    /** Publishes the era if it is the one after the announced era, and otherwise the address. */
    private long protectInLaterEra(int slot, long link) {
      while (true) {
        long value = Memory.getVolatile(link);
        long era = clock();
        long word = era == announcement() + 1 ? era << 1 | ERA_TAG : Ref.address(value);
        // If the slot has the word already, it was published before the load above.
        if (slots.get(slot) == word) {
          return value;
        }
        publish(slot, word);
      }
    }

    @Override
    protected void holdNode(int slot, long reference) {
      publish(slot, Ref.address(reference));
    }

    private void publish(int slot, long word) {
      slotsUsed = true;
      slots.set(slot, word);
      // Pairs with the fence in readSlots. If the store comes first, the scan sees it. If the scan
      // comes first, its nodes are already unlinked and the caller cannot confirm them.
      VarHandle.fullFence();
    }

    @Override
    protected void clearSlots() {
      if (slotsUsed) {
        slots.clear();
        slotsUsed = false;
      }
    }

    /**
     * Also ends the era once enough nodes have been born in it. Insertions retire nothing and so
     * cause no collection. Without this, a long run of them would all be born in the era of a
     * stalled guard, which would then hold every one. The guards share one threshold of births
     * equally, so that each can count its own.
     */
    @Override
    protected long birthTime() {
      long era = clock();
      if (era != birthEra) {
        birthsLeft = retireThreshold() / guardCount();
        birthEra = era;
      }
      if (--birthsLeft <= 0) {
        advanceClock(era);
      }
      return era;
    }

    /** Ends the era early when nodes are large: this call counts bytes, and birthTime nodes. */
    @Override
    protected void allocatedThreshold() {
      tick();
    }

    @Override
    protected void collect() {
      tick();
      scan(DRAIN_RATE * retireThreshold());
    }

    @Override
    protected void collectAll() {
      scan(Long.MAX_VALUE);
    }

    /**
     * Takes back from quarantine up to {@code releaseLimit} nodes whose era is no longer published.
     * Then each of those and of this guard's retired nodes is freed, kept or put in quarantine.
     */
    private void scan(long releaseLimit) {
      RetireList retired = retired();
      long ownNodes = retired.size();
      long lastEra = clock() - 1;
      readSlots();
      quarantine.release(stillPublished, releaseLimit, retired);
      if (retired.size() > ownNodes) {
        readSlots(); // Another guard may have retired the released nodes after the first reading.
      }
      for (long left = retired.size(); left > 0; left--) {
        // If any published era lies within the node's lifetime, the first since its birth does.
        long holdingEra = eras.ceiling(retired.oldestBirth());
        boolean heldByEra = holdingEra <= retired.oldestRetirement();
        // A guard in the era that has just ended is probably running, and gone by the next scan.
        if (heldByEra && holdingEra < lastEra) {
          quarantine.admitOldest(retired, holdingEra);
        } else if (heldByEra || hazards.contains(retired.oldestNode())) {
          retired.moveOldestTo(retired);
        } else {
          freeOldest(retired);
        }
      }
    }

    private void readSlots() {
      VarHandle.fullFence();
      eras.clear();
      hazards.clear();
      int guards = guardsToScan();
      for (int i = 0; i < guards; i++) {
        long announced = guard(i).announcement();
        if (announced != IDLE) {
          eras.add(announced);
          readSlots(guard(i).slots);
        }
      }
      eras.sort();
      hazards.sort();
    }

    private void readSlots(Slots published) {
      for (int slot = 0; slot < SLOTS; slot++) {
        long word = published.get(slot);
        if ((word & ERA_TAG) != 0) {
          eras.add(word >>> 1);
        } else if (word != Ref.NULL) {
          hazards.add(word);
        }
      }
    }
  }
}
