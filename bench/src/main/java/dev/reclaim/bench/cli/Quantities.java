package dev.reclaim.bench.cli;

import dev.reclaim.bench.workload.Lengths;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads sizes and times as people type them. */
final class Quantities {
  private static final Pattern NUMBER_AND_UNIT =
      Pattern.compile("((?:[0-9]+\\.?[0-9]*|\\.[0-9]+)(?:e[0-9]{1,2})?) *([a-z]*)");

  private static final Map<String, Long> SIZES =
      Map.of(
          "", 1L,
          "k", 1_000L,
          "m", 1_000_000L,
          "g", 1_000_000_000L,
          "ki", 1L << 10,
          "mi", 1L << 20,
          "gi", 1L << 30);

  private static final Map<String, Long> MILLIS =
      Map.of(
          "ms", 1L,
          "s", 1_000L,
          "sec", 1_000L,
          "second", 1_000L,
          "seconds", 1_000L,
          "m", 60_000L,
          "min", 60_000L,
          "minute", 60_000L,
          "minutes", 60_000L,
          "h", 3_600_000L);

  private static final Duration MAX_TIME = Duration.ofDays(1);

  private Quantities() {}

  /** Reads a whole number such as {@code 1000}, {@code 1_000}, {@code 1k} or {@code 1.5M}. */
  static long size(String text) {
    if (text.strip().matches("0[0-9]{2}")) {
      throw new IllegalArgumentException(
          "commas separate values, so write a number as 1000000, 1_000_000 or 1M");
    }
    if (text.strip().matches("[0-9]+(\\.[0-9]{3})+")) {
      throw new IllegalArgumentException(
          "'" + text + "' is ambiguous; write a number as 1000000, 1_000_000 or 1M");
    }
    return read(text, SIZES, "a whole number such as 1000, 1_000, 10k or 1M");
  }

  /**
   * Reads a length in bytes or a range of them, such as {@code 100}, {@code 4KiB} or {@code 64-1k}.
   */
  static Lengths lengths(String text) {
    String[] ends = text.split("-|\\.\\.", -1);
    if (ends.length > 2 || ends[0].isBlank() || ends[ends.length - 1].isBlank()) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a length or a range, such as 100 or 64-4Ki");
    }
    long least = size(ends[0].replaceFirst("(?i)b\\s*$", ""));
    long most = size(ends[ends.length - 1].replaceFirst("(?i)b\\s*$", ""));
    if (least > most) {
      throw new IllegalArgumentException(
          "'" + text + "' runs backwards; put the shorter length first");
    }
    if (most > Integer.MAX_VALUE) {
      throw new IllegalArgumentException("'" + text + "' is too large");
    }
    return new Lengths((int) least, (int) most);
  }

  /** Reads a time such as {@code 500ms}, {@code 2s} or {@code 1.5min}. */
  static Duration time(String text) {
    if (text.strip().equals("0")) {
      return Duration.ZERO;
    }
    long millis = read(text, MILLIS, "a time with its unit, such as 500ms, 2s or 1min");
    if (millis > MAX_TIME.toMillis()) {
      throw new IllegalArgumentException("'" + text + "' is longer than a day");
    }
    return Duration.ofMillis(millis);
  }

  /** Reads a percentage above 0 and below 100, such as {@code 2%}, as a share of 1. */
  static double share(String option, String text) {
    String number = text.strip().replaceFirst(" *%$", "");
    boolean valid = text.contains("%") && number.matches("[0-9]{1,2}(\\.[0-9]*)?|\\.[0-9]+");
    if (!valid || Double.parseDouble(number) == 0) {
      throw new IllegalArgumentException(
          option
              + " must be a percentage above 0% and below 100%, such as 2% or 0.5%, not '"
              + text
              + "'");
    }
    return Double.parseDouble(number) / 100;
  }

  /** Returns an option's value if it is in range. */
  static long inRange(String option, long value, long min, long max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          option + " must be from " + min + " to " + max + ", not " + value);
    }
    return value;
  }

  /** Returns an option's value if it is not zero. */
  static Duration positive(String option, Duration value) {
    if (value.isZero()) {
      throw new IllegalArgumentException(option + " must be at least 1ms");
    }
    return value;
  }

  private static long read(String text, Map<String, Long> units, String expected) {
    Matcher parts = NUMBER_AND_UNIT.matcher(text.strip().toLowerCase(Locale.ROOT).replace("_", ""));
    Long unit = parts.matches() ? units.get(parts.group(2)) : null;
    BigDecimal value =
        unit == null ? null : new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit));
    if (value == null || value.stripTrailingZeros().scale() > 0) {
      throw new IllegalArgumentException("'" + text + "' is not " + expected);
    }
    if (value.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
      throw new IllegalArgumentException("'" + text + "' is too large");
    }
    return value.longValueExact();
  }
}
