package dev.reclaim.stress.soak;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.testkit.Stepper;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;

/**
 * Stalls a thread for up to a few milliseconds, or now and then a hundred. Checked mode can stop a
 * real operation at any of its steps. In production mode this thread sleeps inside a guard, and the
 * scheduler stops real operations, since most rounds have many more threads than cores.
 */
final class Staller {
  static final boolean CHECKED = Boolean.getBoolean("reclaim.checked");

  private Staller() {}

  @SuppressWarnings("try") // The guard's only job is to be open.
  static void stall(Reclaimer reclaimer, Runnable operation, SplittableRandom random) {
    long nanos = random.nextLong(random.nextInt(16) == 0 ? 100_000_000 : 4_000_000);
    if (CHECKED) {
      try (Stepper stepper = new Stepper("stalled", operation)) {
        stepper.advance(1 + random.nextInt(4 << random.nextInt(6)));
        LockSupport.parkNanos(nanos);
        stepper.finish();
      }
    } else {
      try (Guard guard = reclaimer.enter()) {
        operation.run();
        LockSupport.parkNanos(nanos);
      }
    }
  }
}
