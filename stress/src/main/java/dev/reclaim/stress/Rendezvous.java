package dev.reclaim.stress;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Lines two actors up. One of them may take a system call's time for each sample, and would
 * otherwise fall so far behind that they never raced. No verdict depends on their meeting, so each
 * waits only for a while.
 */
final class Rendezvous {
  private static final int PATIENCE = 5_000;

  /** Delays are mostly short, but reach 2 to this power, since either actor may be the slower. */
  private static final int JITTER_BITS = 6;

  private final AtomicInteger arrivals = new AtomicInteger();

  /** Returns when the other actor has come too, after a small random delay. */
  void meet() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    int jitter = random.nextInt(1 << random.nextInt(JITTER_BITS + 1));
    arrivals.incrementAndGet();
    for (int i = 0; i < PATIENCE && arrivals.get() < 2; i++) {
      Thread.onSpinWait();
    }
    spin(jitter);
  }

  static void spin(int times) {
    for (int i = 0; i < times; i++) {
      Thread.onSpinWait();
    }
  }
}
