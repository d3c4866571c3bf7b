package dev.reclaim.internal.closing;

import dev.reclaim.internal.events.Warnings;
import java.lang.ref.Cleaner;

/**
 * Logs a warning if a reclaimer becomes unreachable without having been closed. Its memory is not
 * released then, because a program may still be using raw addresses.
 */
public final class LeakWarning {
  private static final Cleaner CLEANER = Cleaner.create();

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
      Warnings.log(
          "A reclaimer of the scheme '"
              + scheme
              + "' was dropped without being closed. Its off-heap memory is lost until the"
              + " process ends.");
    }
  }

  /** Stops watching, after which the cleaner's thread no longer keeps our class loader alive. */
  public void cancel() {
    cancelled = true;
    registration.clean();
  }
}
