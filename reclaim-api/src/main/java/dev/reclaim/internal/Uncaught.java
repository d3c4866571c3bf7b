package dev.reclaim.internal;

/** Users' callbacks can run in the middle of an unrelated operation, which must not be torn. */
public final class Uncaught {
  private Uncaught() {}

  /** Runs a callback, and {@linkplain #report reports} what it throws. */
  public static void run(Runnable callback) {
    try {
      callback.run();
    } catch (Throwable e) {
      report(e);
    }
  }

  /** Passes a callback's failure to the thread's uncaught exception handler, and returns. */
  public static void report(Throwable failure) {
    Thread thread = Thread.currentThread();
    try {
      thread.getUncaughtExceptionHandler().uncaughtException(thread, failure);
    } catch (Throwable ignored) {
      // The JVM too ignores what a handler throws.
    }
  }
}
