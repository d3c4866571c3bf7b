package dev.reclaim.spi;

/** Users' callbacks can run in the middle of an unrelated operation, which must not be torn. */
final class Uncaught {
  private Uncaught() {}

  /** Passes a callback's failure to the thread's uncaught exception handler, and returns. */
  static void report(Throwable failure) {
    Thread thread = Thread.currentThread();
    try {
      thread.getUncaughtExceptionHandler().uncaughtException(thread, failure);
    } catch (Throwable ignored) {
      // The JVM too ignores what a handler throws.
    }
  }
}
