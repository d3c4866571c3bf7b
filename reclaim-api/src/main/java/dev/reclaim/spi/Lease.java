package dev.reclaim.spi;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Whether a guard is borrowed, what it has announced, and who is waiting for its return. */
final class Lease extends Padded {
  private static final AtomicLongFieldUpdater<Lease> STATE =
      AtomicLongFieldUpdater.newUpdater(Lease.class, "state");

  private static final long IDLE = 0;
  private static final long OPEN = 1;
  private static final long WATCHED = 2;
  private static final int FLAG_BITS = 2;

  /** {@link #IDLE}, or the announcement above the flags. */
  private volatile long state;

  /** The borrower's: {@link Pools#closures} when it came in, and {@link Pools#NEVER} while idle. */
  long admission = Pools.NEVER;

  /** The borrower's, and here only for the padding. */
  long retiresSinceCollect;

  // The borrower's. Others read them as hints, which is a benign race.
  long backlog;
  long lastBorrowed;

  @SuppressWarnings("unused")
  private long q1, q2, q3, q4, q5, q6, q7;

  private final AtomicReference<@Nullable Watcher> watchers = new AtomicReference<>();

  boolean tryOpen(long time) {
    return state == IDLE && STATE.compareAndSet(this, IDLE, time << FLAG_BITS | OPEN);
  }

  long announcement() {
    long seen = state;
    return seen == IDLE ? AbstractGuard.IDLE : seen >>> FLAG_BITS;
  }

  void announce(long time) {
    long current;
    do {
      current = announcement();
    } while (current != time && !compareAndAnnounce(current, time));
  }

  boolean compareAndAnnounce(long expected, long announcement) {
    for (long seen = state; seen != IDLE && seen >>> FLAG_BITS == expected; seen = state) {
      if (STATE.compareAndSet(this, seen, announcement << FLAG_BITS | (seen & (OPEN | WATCHED)))) {
        return true;
      }
    }
    return false;
  }

  /** Returns the guard. A CAS rather than a store, so that no watcher can slip in unseen. */
  void end() {
    admission = Pools.NEVER;
    long seen = state;
    if ((seen & WATCHED) != 0 || !STATE.compareAndSet(this, seen, IDLE)) {
      endWatched();
    }
  }

  /** Watchers are taken before the guard is idle: after that, they could be a later borrower's. */
  private void endWatched() {
    long seen = STATE.updateAndGet(this, current -> current & ~WATCHED);
    Watcher taken = watchers.getAndSet(null);
    if (!STATE.compareAndSet(this, seen, IDLE)) {
      endWatched();
    }
    tell(taken);
  }

  /** Runs the action once: now if the guard is idle, or else when its borrower returns it. */
  void afterReturn(Runnable action) {
    if (state == IDLE) {
      action.run();
      return;
    }
    AtomicBoolean done = new AtomicBoolean();
    Runnable once =
        () -> {
          if (!done.getAndSet(true)) {
            action.run();
          }
        };
    watchers.updateAndGet(next -> new Watcher(once, next));
    // If the flag lands first, the borrower's CAS to idle fails and it takes the watchers. If the
    // return comes first, it is seen here.
    if (STATE.updateAndGet(this, seen -> seen == IDLE ? IDLE : seen | WATCHED) == IDLE) {
      once.run();
    }
  }

  private static void tell(@Nullable Watcher first) {
    for (Watcher watcher = first; watcher != null; watcher = watcher.next()) {
      try {
        watcher.action().run();
      } catch (Throwable e) {
        Uncaught.report(e);
      }
    }
  }

  private record Watcher(Runnable action, @Nullable Watcher next) {}
}
