package dev.reclaim.stress.soak;

/** Assertions that cost nothing while they hold. */
final class Checks {
  private Checks() {}

  static void that(boolean holds, String fault, long detail) {
    if (!holds) {
      throw new AssertionError(fault + detail);
    }
  }

  static void that(boolean holds, String fault, Object detail) {
    if (!holds) {
      throw new AssertionError(fault + detail);
    }
  }
}
