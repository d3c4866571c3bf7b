package dev.reclaim.stress.soak;

import java.util.SplittableRandom;
import java.util.function.Predicate;

/** Random operations on one structure, whose results it checks. */
interface Traffic extends AutoCloseable {
  /**
   * Runs one operation. Calls with the same caller's number must not overlap.
   *
   * @param adds whether an update, if it comes to one, should add rather than remove
   */
  void step(int caller, boolean adds, SplittableRandom random);

  /**
   * Runs one update as the caller {@link Shape#VICTIM}, and finds out what came of it.
   *
   * @param interrupts runs a call of the structure, and tells whether an error cut it short
   */
  void stepAtRisk(boolean adds, SplittableRandom random, Predicate<Runnable> interrupts);

  /** Empties the structure, which is at rest, and checks that it held what it should. */
  void verify();

  @Override
  void close();
}
