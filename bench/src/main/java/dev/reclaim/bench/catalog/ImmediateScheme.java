package dev.reclaim.bench.catalog;

import dev.reclaim.Reclaimer;
import dev.reclaim.bench.result.Cell;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Settings;

/**
 * The baseline: it protects nothing, and frees a node as soon as the operation that retired it
 * ends. That is what a sequential program would do, so any scheme does more. It is safe only on one
 * thread, or while nothing is updated. Not registered as a service.
 */
public final class ImmediateScheme implements Scheme {
  /** Tells whether the reclaimer is this scheme's, so that only one thread may update. */
  public static boolean created(Reclaimer reclaimer) {
    return reclaimer instanceof ImmediateReclaimer;
  }

  /**
   * Makes this scheme's reclaimer safe for several readers, and leaves any other alone. Even a get
   * may retire a node, when it finishes what an update left half done.
   */
  public static void stopFreeing(Reclaimer reclaimer) {
    if (reclaimer instanceof ImmediateReclaimer immediate) {
      immediate.frees = false;
    }
  }

  @Override
  public String name() {
    return Cell.IMMEDIATE;
  }

  @Override
  public String guarantee() {
    return "frees at once: the baseline, measured only on one thread or without updates";
  }

  @Override
  public Reclaimer create(Settings settings) {
    return new ImmediateReclaimer(settings);
  }

  private static final class ImmediateReclaimer extends UnprotectedReclaimer {
    private volatile boolean frees = true;

    ImmediateReclaimer(Settings settings) {
      super(settings);
    }

    @Override
    protected ImmediateGuard newGuard() {
      return new ImmediateGuard(this);
    }
  }

  private static final class ImmediateGuard extends UnprotectedReclaimer.OpenGuard {
    private final ImmediateReclaimer reclaimer;

    ImmediateGuard(ImmediateReclaimer reclaimer) {
      super(reclaimer);
      this.reclaimer = reclaimer;
    }

    /** Frees nothing, because an operation may go on reading a node that it has retired. */
    @Override
    protected void collect() {}

    @Override
    protected void clearSlots() {
      while (!retired().isEmpty() && reclaimer.frees) {
        freeOldest(retired());
      }
    }
  }
}
