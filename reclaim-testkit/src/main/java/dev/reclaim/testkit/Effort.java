package dev.reclaim.testkit;

import java.time.Duration;
import java.util.Random;

/** How hard the suites try, and with which seed, as system properties choose it. */
public final class Effort {
  private static final boolean STRESS = Boolean.getBoolean("reclaim.stress");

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
    return Math.toIntExact(number("reclaim.interleavings", of(quick, deep)));
  }

  /** Returns a generator that depends only on the name and on {@code -Dreclaim.seed}. */
  public static Random random(String name) {
    return new Random((seed() * 31 + name.hashCode()) * 0x9e3779b97f4a7c15L);
  }

  /** Reads the property each time, so that one JVM can try several seeds. */
  private static long seed() {
    return number("reclaim.seed", 1);
  }

  private static long number(String property, long unset) {
    String text = System.getProperty(property, "").strip();
    try {
      return text.isEmpty() ? unset : Long.decode(text);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "-D" + property + " must be a whole number, not '" + text + "'", e);
    }
  }

  /** Returns the options that choose this seed and depth. */
  static String asOptions() {
    return "-Dreclaim.seed=" + seed() + (STRESS ? " -Dreclaim.stress=true" : "");
  }

  /** Returns the time after which a test is taken to hang. No verdict on speed depends on it. */
  static Duration patience() {
    return Duration.ofMinutes(of(2, 60));
  }
}
