package dev.reclaim.bench.catalog;

import dev.reclaim.Memory;
import dev.reclaim.spi.AbstractGuard;
import dev.reclaim.spi.AbstractReclaimer;
import dev.reclaim.spi.Settings;
import java.util.OptionalLong;

/** What the two yardsticks share: their guards are borrowed like any other, and protect nothing. */
abstract class UnprotectedReclaimer extends AbstractReclaimer<UnprotectedReclaimer.OpenGuard> {
  UnprotectedReclaimer(Settings settings) {
    super(settings, /* stampsBirths= */ false);
  }

  @Override
  public final OptionalLong unreclaimedBound(long liveNodes) {
    return OptionalLong.empty();
  }

  abstract static class OpenGuard extends AbstractGuard {
    OpenGuard(UnprotectedReclaimer reclaimer) {
      super(reclaimer);
    }

    @Override
    public final long protect(int slot, long link) {
      return Memory.getVolatile(link);
    }

    @Override
    public final void hold(int slot, long reference) {}

    @Override
    public final boolean mustConfirm() {
      return false;
    }
  }
}
