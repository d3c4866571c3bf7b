package dev.reclaim.internal.closing;

import dev.reclaim.internal.events.Warnings;
import java.lang.ref.Cleaner;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Logs a warning if a reclaimer becomes unreachable without having been closed. Its memory is not
 * released then, because a program may still be using raw addresses.
 */
public final class LeakWarning {
  private static final Cleaner CLEANER = Cleaner.create();
  private static final long GRACE_MILLIS = 250;
  private static final AtomicBoolean FIRST = new AtomicBoolean(true);

  private final Cleaner.Cleanable registration;
  private volatile boolean cancelled;

  /** Starts to watch the reclaimer, without keeping it reachable. */
  @SuppressWarnings("this-escape") // The action reads only a volatile with a default value.
  public LeakWarning(Object reclaimer, String scheme) {
    registration = CLEANER.register(reclaimer, () -> warn(scheme));
  }

  /** Runs a check on the cleaner's thread once the object has become unreachable. */
  public static void whenUnreachable(Object object, Runnable check) {
    CLEANER.register(object, check);
  }

  private void warn(String scheme) {
    if (!cancelled) {
      if (FIRST.getAndSet(false)) {
        letAnEndingProgramEnd();
      }
      Warnings.log(
          "A reclaimer of the scheme '"
              + scheme
              + "' was dropped without being closed. Its off-heap memory is lost until the"
              + " process ends.");
    }
  }

  /**
   * A program that leaves its reclaimer to the end of the process loses nothing. Without this
   * pause, it would be warned whenever a garbage collection happened to fall in its last moments.
   */
  private static void letAnEndingProgramEnd() {
    try {
      Thread.sleep(GRACE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Stops watching, after which the cleaner's thread no longer keeps our class loader alive. */
  public void cancel() {
    cancelled = true;
    registration.clean();
  }
}
