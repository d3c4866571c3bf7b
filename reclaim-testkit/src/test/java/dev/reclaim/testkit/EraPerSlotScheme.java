package dev.reclaim.testkit;

import dev.reclaim.Memory;
import dev.reclaim.Reclaimer;
import dev.reclaim.spi.AbstractGuard;
import dev.reclaim.spi.AbstractReclaimer;
import dev.reclaim.spi.RetireList;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Hazard eras with a bound that counts the live nodes once for each thread. It is false: each slot
 * can name another era, and each era holds back all the nodes that were alive in it.
 */
final class EraPerSlotScheme implements Scheme {
  @Override
  public String name() {
    return "era-per-slot";
  }

  @Override
  public String guarantee() {
    return "none";
  }

  @Override
  public Reclaimer create(Settings settings) {
    return new Eras(settings);
  }

  private static final class Eras extends AbstractReclaimer<Eras.EraGuard> {
    Eras(Settings settings) {
      super(settings, true);
    }

    @Override
    protected EraGuard newGuard() {
      return new EraGuard();
    }

    @Override
    public OptionalLong unreclaimedBound(long liveNodes) {
      return OptionalLong.of(liveNodes + 4L * guardCount() * retireThreshold());
    }

    private final class EraGuard extends AbstractGuard {
      /** Each slot has its era plus one, or 0 if it is empty. */
      private final AtomicLongArray eras = new AtomicLongArray(SLOTS);

      EraGuard() {
        super(Eras.this);
      }

      @Override
      public long protect(int slot, long link) {
        while (true) {
          long value = Memory.getVolatile(link);
          long era = clock() + 1;
          if (eras.getAndSet(slot, era) == era) {
            return value;
          }
        }
      }

      /** Enough for the tests of bounds, in which nothing changes before the confirmation. */
      @Override
      public void hold(int slot, long reference) {
        eras.set(slot, clock() + 1);
      }

      @Override
      public boolean mustConfirm() {
        return true;
      }

      @Override
      protected void clearSlots() {
        for (int slot = 0; slot < SLOTS; slot++) {
          eras.setRelease(slot, 0);
        }
      }

      @Override
      protected void collect() {
        tick();
        List<Long> published = publishedEras();
        RetireList retired = retired();
        for (long left = retired.size(); left > 0; left--) {
          if (keepsOldest(published, retired)) {
            retired.moveOldestTo(retired);
          } else {
            freeOldest(retired);
          }
        }
      }

      private boolean keepsOldest(List<Long> published, RetireList retired) {
        for (long era : published) {
          if (retired.oldestBirth() <= era && era <= retired.oldestRetirement()) {
            return true;
          }
        }
        return false;
      }

      private List<Long> publishedEras() {
        List<Long> published = new ArrayList<>();
        for (int index = guardsToScan() - 1; index >= 0; index--) {
          for (int slot = 0; slot < SLOTS; slot++) {
            long era = guard(index).eras.get(slot);
            if (era != 0) {
              published.add(era - 1);
            }
          }
        }
        return published;
      }
    }
  }
}
