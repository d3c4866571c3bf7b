package dev.reclaim.hazard;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.Ref;
import dev.reclaim.spi.AbstractGuard;
import dev.reclaim.spi.AbstractReclaimer;
import dev.reclaim.spi.Quarantine;
import dev.reclaim.spi.RetireList;
import dev.reclaim.spi.Settings;
import java.util.OptionalLong;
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
 *   <li>The era announced when the guard was borrowed serves every slot while it is current, so
 *       most operations publish nothing more.
 *   <li>{@code hold} publishes an address. An era would not do: the node could be freed and born
 *       again, in a later era and at the same link, before the caller confirms it.
 *   <li>An era ends after a threshold of retires or of allocations by one guard, not after each
 *       retire.
 *   <li>Nodes that an era holds back are set aside until it goes, not examined in each scan.
 * </ul>
 */
final class ErasReclaimer extends AbstractReclaimer<ErasReclaimer.EraGuard> {
  /** Set in a slot that holds an era, shifted left by one, rather than an address. */
  private static final long ERA_TAG = 1;

  /** A collection takes at most this many thresholds out of quarantine. */
  private static final int DRAIN_RATE = 4;

  ErasReclaimer(Settings settings) {
    super(settings, true);
  }

  @Override
  protected EraGuard newGuard() {
    return new EraGuard();
  }

  /**
   * Beyond the live nodes, each guard has a threshold each of nodes retired in the stalled era
   * before the stall, born in it afterwards, not yet scanned, and retired in the era that its last
   * scan found the running guards in; and at most every slot's node. A guard that lags further than
   * that is stalled, and its live nodes are the caller's to count.
   */
  @Override
  public OptionalLong unreclaimedBound(long liveNodes) {
    long guards = guardCount();
    return OptionalLong.of(liveNodes + guards * (4 * retireThreshold() + guards * Guard.SLOTS));
  }

  final class EraGuard extends AbstractGuard {
    private final Slots slots = new Slots();
    private final SortedLongs eras = new SortedLongs();
    private final SortedLongs hazards = new SortedLongs();
    private final LongPredicate stillPublished = eras::contains;
    private final Quarantine quarantine = new Quarantine();
    private boolean slotsUsed;
    private long births;

    EraGuard() {
      super(ErasReclaimer.this);
    }

    @Override
    public long protect(int slot, long link) {
      // The node was born by the time that it is loaded, so not after the era read next. If it is
      // then confirmed, it is retired in that era or later.
      long value = Memory.getVolatile(link);
      return clock() == announcement() ? value : protectInLaterEra(slot, link);
    }

    private long protectInLaterEra(int slot, long link) {
      while (true) {
        long value = Memory.getVolatile(link);
        long era = clock() << 1 | ERA_TAG;
        if (slots.get(slot) == era) {
          return value;
        }
        publish(slot, era);
      }
    }

    @Override
    public void hold(int slot, long reference) {
      publish(slot, Ref.address(reference));
    }

    private void publish(int slot, long word) {
      slotsUsed = true;
      slots.set(slot, word);
      Fence.FULL.afterPublishing();
    }

    @Override
    public boolean mustConfirm() {
      return true;
    }

    @Override
    protected void clearSlots() {
      if (slotsUsed) {
        slotsUsed = false;
        slots.clear();
      }
    }

    /** Ends the era now and then, or a run of inserts would all be born in a stalled guard's. */
    @Override
    protected long birthTime() {
      if (++births >= retireThreshold()) {
        births = 0;
        tick();
      }
      return clock();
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

    private void scan(long releaseLimit) {
      Fence.FULL.beforeScan();
      readSlots();
      RetireList retired = retired();
      quarantine.release(stillPublished, releaseLimit, retired);
      for (long left = retired.size(); left > 0; left--) {
        long oldestEraInLifetime = eras.ceiling(retired.oldestBirth());
        if (oldestEraInLifetime <= retired.oldestRetirement()) {
          quarantine.admitOldest(retired, oldestEraInLifetime);
        } else if (hazards.contains(retired.oldestNode())) {
          retired.moveOldestTo(retired);
        } else {
          freeOldest(retired);
        }
      }
    }

    private void readSlots() {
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
