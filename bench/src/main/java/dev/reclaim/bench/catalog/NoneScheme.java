package dev.reclaim.bench.catalog;

import dev.reclaim.Memory;
import dev.reclaim.Reclaimer;
import dev.reclaim.bench.result.Cell;
import dev.reclaim.spi.AbstractGuard;
import dev.reclaim.spi.AbstractReclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Settings;
import java.util.OptionalLong;

/**
 * The baseline: it protects nothing, because it never frees. It borrows guards as every scheme
 * does, so a ratio to it is the cost of protecting and reclaiming. Not registered as a service.
 */
public final class NoneScheme implements Scheme {
  @Override
  public String name() {
    return Cell.NONE;
  }

  @Override
  public String guarantee() {
    return "never frees: the baseline, not for use";
  }

  @Override
  public Reclaimer create(Settings settings) {
    return new NoneReclaimer(settings);
  }

  private static final class NoneReclaimer extends AbstractReclaimer<NoneGuard> {
    NoneReclaimer(Settings settings) {
      super(settings, /* stampsBirths= */ false);
    }

    @Override
    protected NoneGuard newGuard() {
      return new NoneGuard(this);
    }

    @Override
    public OptionalLong unreclaimedBound(long liveNodes) {
      return OptionalLong.empty();
    }
  }

  private static final class NoneGuard extends AbstractGuard {
    NoneGuard(NoneReclaimer reclaimer) {
      super(reclaimer);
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

    /** Forgets the nodes, which stay pending until their pool goes. */
    @Override
    protected void collect() {
      while (!retired().isEmpty()) {
        retired().removeOldest();
      }
    }
  }
}
