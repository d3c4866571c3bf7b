package dev.reclaim.internal;

/** Checks callers' arguments, and names the offending one in the exception. */
public final class Arguments {
  private Arguments() {}

  /** Throws unless the value lies from {@code min} to {@code max}, both included. */
  public static void checkRange(String what, long value, long min, long max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          "The " + what + " must be from " + min + " to " + max + ", not " + value);
    }
  }
}
