package dev.reclaim.internal.scheme;

import dev.reclaim.Guard;
import dev.reclaim.internal.Preload;
import dev.reclaim.spi.AbstractGuard;
import dev.reclaim.spi.AbstractReclaimer;
import dev.reclaim.spi.Quarantine;
import dev.reclaim.spi.Settings;
import java.util.OptionalLong;

/**
 * A reclaimer that bounds its garbage, with one formula for the bound in nodes and that in bytes.
 *
 * @param <G> the scheme's guard
 */
public abstract class BoundedReclaimer<G extends AbstractGuard> extends AbstractReclaimer<G> {
  /** Creates a reclaimer whose clock reads 1. */
  protected BoundedReclaimer(Settings settings, boolean stampsBirths) {
    super(settings, stampsBirths);
    // The first collection may come when the heap or the stack is too full to load a class. This
    // follows the superclass's check of the JVM's flags, because Slots needs raw memory.
    Preload.classes(Slots.class, SortedLongs.class, Quarantine.class);
    new SortedLongs().sort();
  }

  /**
   * Returns the most that can be pending. The arguments and the result are all in nodes, or all in
   * bytes.
   *
   * @param live what was in use when threads stalled
   * @param threshold the most that one guard retires between two collections
   * @param node the most that one node counts for
   */
  protected abstract long bound(long live, long threshold, long node);

  /** Returns the number of slots that all guards have between them. */
  protected final int slotCount() {
    return guardCount() * Guard.SLOTS;
  }

  @Override
  public final OptionalLong unreclaimedBound(long liveNodes) {
    return saturated(bound(liveNodes, retireThreshold(), 1));
  }

  @Override
  public final OptionalLong unreclaimedBytesBound(long liveBytes) {
    return saturated(bound(liveBytes, retireThresholdBytes(), largestNodeBytes()));
  }

  /** A caller may pass {@link Long#MAX_VALUE} for what is live, and the sum then overflows. */
  private static OptionalLong saturated(long bound) {
    return OptionalLong.of(bound < 0 ? Long.MAX_VALUE : bound);
  }
}
