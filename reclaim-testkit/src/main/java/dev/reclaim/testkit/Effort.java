package dev.reclaim.testkit;

import java.time.Duration;
import java.util.Random;

/** How hard the suites try, and with which seed, as system properties choose it. */
public final class Effort {
  private static final boolean STRESS = Boolean.getBoolean("reclaim.stress");
  private static final long SEED = Long.getLong("reclaim.seed", 1);

  private Effort() {}

  /** Returns {@code deep} under {@code -Dreclaim.stress=true}, and otherwise {@code quick}. */
  public static int of(int quick, int deep) {
    return STRESS ? deep : quick;
  }

  static boolean isStress() {
    return STRESS;
  }

  /** Returns the interleavings to try of each race, unless {@code -Dreclaim.interleavings} says. */
  public static int interleavings(int quick, int deep) {
    return Integer.getInteger("reclaim.interleavings", of(quick, deep));
  }

  /** Returns a generator that depends only on the name and on {@code -Dreclaim.seed}. */
  public static Random random(String name) {
    return random(name, SEED);
  }

  static Random random(String name, long seed) {
    return new Random((seed * 31 + name.hashCode()) * 0x9e3779b97f4a7c15L);
  }

  static long seed() {
    return SEED;
  }

  /** Returns the options that choose this seed and depth. */
  static String asOptions() {
    return "-Dreclaim.seed=" + SEED + (STRESS ? " -Dreclaim.stress=true" : "");
  }

  /** Returns the time after which a test is taken to hang. No verdict on speed depends on it. */
  static Duration patience() {
    return Duration.ofMinutes(of(2, 60));
  }
}
