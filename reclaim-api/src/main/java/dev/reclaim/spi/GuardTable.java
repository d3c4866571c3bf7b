package dev.reclaim.spi;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** A reclaimer's guards. The table gains one when all are busy, and never loses any. */
final class GuardTable {
  private static final AtomicReferenceFieldUpdater<GuardTable, AbstractGuard[]> GUARDS =
      AtomicReferenceFieldUpdater.newUpdater(GuardTable.class, AbstractGuard[].class, "guards");

  private static final int HINTS = 256;

  private final AbstractReclaimer<?> reclaimer;

  /**
   * By thread id, where to look first. A thread that finds its guard taken remembers the one that
   * it got instead, so threads settle on a guard each. A benign race: any hint will do.
   */
  private final int[] hints = new int[HINTS];

  @SuppressWarnings("VolatileArrayField") // Copied on write.
  private volatile AbstractGuard[] guards = new AbstractGuard[0];

  GuardTable(AbstractReclaimer<?> reclaimer) {
    this.reclaimer = reclaimer;
  }

  AbstractGuard[] guards() {
    return guards;
  }

  AbstractGuard borrow(long time) {
    int hint = (int) Thread.currentThread().getId() & (HINTS - 1);
    AbstractGuard[] table = guards;
    int index = hints[hint];
    return index < table.length && table[index].lease.tryOpen(time)
        ? table[index]
        : borrowAnother(hint, time);
  }

  private AbstractGuard borrowAnother(int hint, long time) {
    int first = hints[hint];
    int index;
    do {
      index = openAny(guards, first, time);
    } while (index < 0);
    AbstractGuard[] table = guards;
    boolean nested = first < table.length && table[first].borrower() == Thread.currentThread();
    if (!nested) {
      hints[hint] = index;
    }
    return table[index];
  }

  /**
   * Opens an idle guard or a new one; returns its index, or -1 if another thread grew the table.
   */
  private int openAny(AbstractGuard[] table, int first, long time) {
    for (int i = 0; i < table.length; i++) {
      int index = (first + i) % table.length;
      if (table[index].lease.tryOpen(time)) {
        return index;
      }
    }
    AbstractGuard[] grown = Arrays.copyOf(table, table.length + 1);
    grown[table.length] = reclaimer.newGuard();
    grown[table.length].lease.tryOpen(time);
    return GUARDS.compareAndSet(this, table, grown) ? table.length : -1;
  }

  int openCount() {
    int open = 0;
    for (AbstractGuard guard : guards) {
      open += guard.announcement() == AbstractGuard.IDLE ? 0 : 1;
    }
    return open;
  }

  @Nullable AbstractGuard oldestOpen(@Nullable AbstractGuard except) {
    AbstractGuard oldest = null;
    long oldestTime = Long.MAX_VALUE;
    for (AbstractGuard guard : guards) {
      long time = guard.announcement();
      if (guard != except && time != AbstractGuard.IDLE && time < oldestTime) {
        oldest = guard;
        oldestTime = time;
      }
    }
    return oldest;
  }

  /** Runs the action, on this thread or a borrower's, once every guard now open has returned. */
  void afterOpenGuardsReturn(Runnable action) {
    AbstractGuard[] table = guards;
    AtomicInteger remaining = new AtomicInteger(table.length + 1);
    Runnable countDown =
        () -> {
          if (remaining.decrementAndGet() == 0) {
            action.run();
          }
        };
    for (AbstractGuard guard : table) {
      guard.lease.afterReturn(countDown);
    }
    countDown.run();
  }
}
