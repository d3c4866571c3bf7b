package dev.reclaim.internal.alloc;

import dev.reclaim.NodePool;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides when empty spans go back to the system. They wait for a second first, so that a structure
 * whose size swings up and down keeps its pages. Only the pools that have such spans are visited.
 */
public final class Trimmer {
  private static final long DELAY_MILLIS = 1000;
  private static final long INTERVAL_MILLIS = DELAY_MILLIS / 4;

  /** One step gives back about this much, so that no operation pays for all of it. */
  private static final long STEP_BYTES = 8 << 20;

  private static final long ORIGIN = System.nanoTime();

  /** A stack of the pools that may have empty spans, which is only ever emptied as a whole. */
  private final AtomicReference<@Nullable Allocator> candidates = new AtomicReference<>();

  private volatile long nextStep;

  Trimmer() {}

  /** Returns the milliseconds since an arbitrary moment in the past: a positive number. */
  static long now() {
    return Math.max(0, System.nanoTime() - ORIGIN) / 1_000_000 + 1;
  }

  void enlist(Allocator allocator) {
    if (!allocator.enlisted.get() && allocator.enlisted.compareAndSet(false, true)) {
      Allocator top;
      do {
        top = candidates.get();
        allocator.nextEnlisted = top;
      } while (!candidates.compareAndSet(top, allocator));
    }
  }

  /** Tells whether any pool may have an empty span. */
  public boolean hasCandidates() {
    return candidates.get() != null;
  }

  /** Tells whether it is time for a {@link #step}. Cheap while no span is empty. */
  public boolean isDue() {
    return hasCandidates() && now() >= nextStep;
  }

  /**
   * Gives back a limited amount of what has been empty for long enough, and returns how many bytes.
   *
   * @param mayTouch tells whether a pool's memory stays mapped until this call returns
   */
  public long step(Predicate<NodePool> mayTouch) {
    long now = now();
    nextStep = now + INTERVAL_MILLIS;
    long trimmed = trim(mayTouch, now - DELAY_MILLIS, STEP_BYTES);
    if (trimmed >= STEP_BYTES) {
      nextStep = now;
    }
    return trimmed;
  }

  /** Like {@link #step}, but gives back all that is empty now. */
  public void trimAll(Predicate<NodePool> mayTouch) {
    trim(mayTouch, Long.MAX_VALUE, Long.MAX_VALUE);
  }

  private long trim(Predicate<NodePool> mayTouch, long idleSince, long limit) {
    long trimmed = 0;
    Allocator next = candidates.get() == null ? null : candidates.getAndSet(null);
    while (next != null) {
      Allocator allocator = next;
      next = allocator.nextEnlisted;
      allocator.nextEnlisted = null;
      // Cleared before the trim, so that a span which empties meanwhile enlists the pool again.
      allocator.enlisted.set(false);
      if (mayTouch.test(allocator.owner)) {
        trimmed += allocator.trim(idleSince, limit - trimmed);
        if (allocator.hasWaste()) {
          enlist(allocator);
        }
      }
    }
    return trimmed;
  }
}
