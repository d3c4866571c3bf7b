package dev.reclaim.structures.support;

/**
 * A short pause after a lost CAS. Where operations write the same few cache lines, as at the end of
 * a queue, threads that retry at once mostly pass those lines to and fro. The pause is bounded and
 * waits for nobody, so the caller stays lock-free.
 */
public final class Backoff {
  private static final int FIRST_SPINS = 32;
  private static final int MOST_DOUBLINGS = 3;

  private Backoff() {}

  /** Spins for a time that grows with the number of attempts that the caller lost before. */
  public static void pause(int earlierLosses) {
    for (int i = FIRST_SPINS << Math.min(earlierLosses, MOST_DOUBLINGS); i > 0; i--) {
      Thread.onSpinWait();
    }
  }
}
