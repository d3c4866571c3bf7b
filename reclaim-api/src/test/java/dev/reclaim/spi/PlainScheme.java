package dev.reclaim.spi;

import dev.reclaim.Memory;
import dev.reclaim.Reclaimer;
import java.util.OptionalLong;

/**
 * The least scheme, for testing the core without the modules that hold the real ones. It protects
 * nothing, and a test can make its methods throw.
 */
final class PlainScheme implements Scheme {
  volatile Runnable whenCollecting = () -> {};
  volatile Runnable whenClearing = () -> {};

  /** Makes reclaimers stamp births, and their guards collect as they allocate. */
  boolean collectsAsItAllocates;

  @Override
  public String name() {
    return "plain";
  }

  @Override
  public String guarantee() {
    return "none";
  }

  @Override
  public Reclaimer create(Settings settings) {
    return new AbstractReclaimer<AbstractGuard>(settings, collectsAsItAllocates) {
      @Override
      protected AbstractGuard newGuard() {
        return new PlainGuard(this);
      }

      @Override
      public OptionalLong unreclaimedBound(long liveNodes) {
        return OptionalLong.empty();
      }
    };
  }

  private final class PlainGuard extends AbstractGuard {
    PlainGuard(AbstractReclaimer<?> reclaimer) {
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

    @Override
    protected void clearSlots() {
      whenClearing.run();
    }

    @Override
    protected void allocatedThreshold() {
      collect();
    }

    @Override
    protected void collect() {
      whenCollecting.run();
      while (!retired().isEmpty()) {
        freeOldest(retired());
      }
    }
  }
}
