package dev.reclaim.testkit;

import dev.reclaim.Memory;
import dev.reclaim.Reclaimer;
import dev.reclaim.spi.AbstractGuard;
import dev.reclaim.spi.AbstractReclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Settings;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** Epoch-based reclamation, correct but for one flaw. */
enum FlawedScheme implements Scheme {
  NONE(2),
  FREES_AT_ONCE(0),
  FREES_ONE_EPOCH_EARLY(1),
  NEVER_FREES(Integer.MAX_VALUE),
  /** Promises a bound that epochs cannot keep. */
  FALSE_BOUND(2),
  /** Takes an announcement that arrived late, and so is two epochs old, for an idle guard's. */
  IGNORES_LATE_ANNOUNCEMENTS(2),
  /** Advances the epoch past other threads' guards, so it is correct on one thread. */
  IGNORES_OTHER_THREADS(2);

  /** The epochs that a retired node waits. */
  private final int grace;

  FlawedScheme(int grace) {
    this.grace = grace;
  }

  @Override
  public String guarantee() {
    return "none";
  }

  @Override
  public Reclaimer create(Settings settings) {
    return new Epochs(settings);
  }

  private final class Epochs extends AbstractReclaimer<Epochs.EpochGuard> {
    Epochs(Settings settings) {
      super(settings, false);
    }

    @Override
    protected EpochGuard newGuard() {
      return new EpochGuard();
    }

    @Override
    protected void tick() {
      long epoch = clock();
      long oldest = FlawedScheme.this == IGNORES_LATE_ANNOUNCEMENTS ? epoch - 1 : 0;
      if (IntStream.range(0, guardCount())
          .mapToObj(this::guard)
          .filter(guard -> FlawedScheme.this != IGNORES_OTHER_THREADS || isOwn(guard))
          .mapToLong(AbstractGuard::announcement)
          .noneMatch(announced -> announced >= oldest && announced < epoch)) {
        advanceClock(epoch);
      }
    }

    private boolean isOwn(AbstractGuard guard) {
      return guard.borrower() == Thread.currentThread();
    }

    @Override
    public OptionalLong unreclaimedBound(long liveNodes) {
      return FlawedScheme.this == FALSE_BOUND ? OptionalLong.of(1_000) : OptionalLong.empty();
    }

    private final class EpochGuard extends AbstractGuard {
      EpochGuard() {
        super(Epochs.this);
      }

      @Override
      public long protect(int slot, long link) {
        return Memory.getVolatile(link);
      }

      @Override
      public void hold(int slot, long reference) {}

      @Override
      public boolean mustConfirm() {
        return false;
      }

      @Override
      protected void collect() {
        tick();
        while (!retired().isEmpty() && retired().oldestRetirement() <= clock() - grace) {
          freeOldest(retired());
        }
      }
    }
  }
}
