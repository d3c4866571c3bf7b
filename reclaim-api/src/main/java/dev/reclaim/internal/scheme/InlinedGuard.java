package dev.reclaim.internal.scheme;

import dev.reclaim.Memory;
import dev.reclaim.spi.AbstractGuard;
import dev.reclaim.spi.AbstractReclaimer;

/**
 * The base of this project's guards. It lets the JIT inline {@link #protect} however many of our
 * schemes one JVM runs.
 *
 * <p>HotSpot inlines a call that has met more than two classes only if all loaded classes share one
 * implementation of the method. So the methods that a traversal calls are final here, and pass each
 * call on according to the kind of guard. Each kind is one of the nested classes, and its methods
 * have a single implementation in a scheme's module, so that second call is inlined too. Where a
 * call site has met only one scheme, the JIT knows the guard's class and drops the tests.
 *
 * <p>A guard that extends this class directly is protected by being open, as under epochs.
 */
public abstract class InlinedGuard extends AbstractGuard {
  /** Creates an idle guard. */
  protected InlinedGuard(AbstractReclaimer<?> reclaimer) {
    super(reclaimer);
  }

  @Override
  public final long protect(int slot, long link) {
    if (this instanceof ByAddress guard) {
      return guard.protectLink(slot, link);
    } else if (this instanceof ByEra guard) {
      return guard.protectLink(slot, link);
    } else if (this instanceof ByTimestamp guard) {
      return guard.protectLink(slot, link);
    } else if (this instanceof ByTicket guard) {
      return guard.protectLink(slot, link);
    } else if (this instanceof ByCount guard) {
      return guard.protectLink(slot, link);
    }
    // Volatile, so that the memory model keeps it after the announcement. On x86 and ARMv8 that is
    // the same instruction as an acquire load.
    return Memory.getVolatile(link);
  }

  @Override
  public final void hold(int slot, long reference) {
    if (this instanceof ByAddress guard) {
      guard.holdNode(slot, reference);
    } else if (this instanceof ByEra guard) {
      guard.holdNode(slot, reference);
    } else if (this instanceof ByTimestamp guard) {
      guard.holdNode(slot, reference);
    } else if (this instanceof ByTicket guard) {
      guard.holdNode(slot, reference);
    } else if (this instanceof ByCount guard) {
      guard.holdNode(slot, reference);
    }
  }

  @Override
  public final boolean mustConfirm() {
    if (this instanceof ByTimestamp guard) {
      return guard.usesSlots();
    } else if (this instanceof ByTicket guard) {
      return guard.missedABatch();
    }
    return this instanceof ByAddress || this instanceof ByEra || this instanceof ByCount;
  }

  /** A guard that publishes the address of each node. */
  public abstract static class ByAddress extends InlinedGuard {
    protected ByAddress(AbstractReclaimer<?> reclaimer) {
      super(reclaimer);
    }

    protected abstract long protectLink(int slot, long link);

    protected abstract void holdNode(int slot, long reference);
  }

  /** A guard that publishes the era in which it loads a link. */
  public abstract static class ByEra extends InlinedGuard {
    protected ByEra(AbstractReclaimer<?> reclaimer) {
      super(reclaimer);
    }

    protected abstract long protectLink(int slot, long link);

    protected abstract void holdNode(int slot, long reference);
  }

  /** A guard that reads freely until a scan suspects it. */
  public abstract static class ByTimestamp extends InlinedGuard {
    protected ByTimestamp(AbstractReclaimer<?> reclaimer) {
      super(reclaimer);
    }

    protected abstract long protectLink(int slot, long link);

    protected abstract void holdNode(int slot, long reference);

    /** Tells whether the guard has been suspected, and has gone on with hazard pointers. */
    protected abstract boolean usesSlots();
  }

  /** A guard that reads freely while its inbox is open. */
  public abstract static class ByTicket extends InlinedGuard {
    protected ByTicket(AbstractReclaimer<?> reclaimer) {
      super(reclaimer);
    }

    protected abstract long protectLink(int slot, long link);

    protected abstract void holdNode(int slot, long reference);

    /** Tells whether a batch was sealed between the guard's borrowing and its inbox's opening. */
    protected abstract boolean missedABatch();
  }

  /** A guard that counts itself on each node. */
  public abstract static class ByCount extends InlinedGuard {
    protected ByCount(AbstractReclaimer<?> reclaimer) {
      super(reclaimer);
    }

    protected abstract long protectLink(int slot, long link);

    protected abstract void holdNode(int slot, long reference);
  }
}
