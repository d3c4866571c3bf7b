package dev.reclaim.spi;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The end of a grace period, which refuses a wait that the waiter's own guard would prolong. */
final class GraceFuture extends CompletableFuture<Void> {
  /** A thread that dies with its guard open tells nobody, so a waiter looks this often. */
  private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  private final GuardTable table;

  private GraceFuture(GuardTable table) {
    this.table = table;
  }

  static GraceFuture start(GuardTable table) {
    GraceFuture future = new GraceFuture(table);
    GracePeriod.untilQuiescent(table, () -> future.complete(null)).start();
    return future;
  }

  /** Waits for a new grace period; returns false if the time runs out first. */
  static boolean await(GuardTable table, Duration limit) throws InterruptedException {
    if (limit.isNegative()) {
      throw new IllegalArgumentException("The time limit must not be negative, but is " + limit);
    }
    refuseInsideGuard(table);
    return start(table).await(TimeUnit.NANOSECONDS.convert(limit));
  }

  private boolean await(long nanos) throws InterruptedException {
    long start = System.nanoTime();
    for (long left = nanos; !isDone() && left > 0; left = nanos - (System.nanoTime() - start)) {
      refuseInsideGuard(table);
      try {
        super.get(Math.min(left, LOOK_NANOS), TimeUnit.NANOSECONDS);
      } catch (TimeoutException | ExecutionException e) {
        table.recoverFromDeadThreads();
      }
    }
    return isDone();
  }

  private static void refuseInsideGuard(GuardTable table) {
    if (table.hasGuardOf(Thread.currentThread())) {
      throw new IllegalStateException(
          "This thread has a guard open, so it would wait for itself: close the guard first");
    }
  }

  @Override
  public Void get() throws InterruptedException, ExecutionException {
    await(Long.MAX_VALUE);
    return super.get();
  }

  @Override
  public Void get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    await(unit.toNanos(timeout));
    return super.get(0, unit);
  }

  @Override
  public Void join() {
    boolean interrupted = false;
    try {
      while (!isDone()) {
        try {
          await(Long.MAX_VALUE);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    return super.join();
  }
}
