package dev.reclaim.spi;

/** Refuses numbers by name. */
final class Ranges {
  private Ranges() {}

  static void check(String what, long value, long min, long max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          "The " + what + " must be from " + min + " to " + max + ", not " + value);
    }
  }
}
