package dev.reclaim.bench.catalog;

import dev.reclaim.Reclaimer;
import dev.reclaim.bench.result.Cell;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Settings;

/** A yardstick that protects nothing, because it never frees. Not registered as a service. */
public final class NoneScheme implements Scheme {
  @Override
  public String name() {
    return Cell.NONE;
  }

  @Override
  public String guarantee() {
    return "never frees: a yardstick, not for use";
  }

  @Override
  public Reclaimer create(Settings settings) {
    return new NoneReclaimer(settings);
  }

  private static final class NoneReclaimer extends UnprotectedReclaimer {
    NoneReclaimer(Settings settings) {
      super(settings);
    }

    @Override
    protected NoneGuard newGuard() {
      return new NoneGuard(this);
    }
  }

  private static final class NoneGuard extends UnprotectedReclaimer.OpenGuard {
    NoneGuard(NoneReclaimer reclaimer) {
      super(reclaimer);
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
