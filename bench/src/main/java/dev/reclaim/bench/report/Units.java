package dev.reclaim.bench.report;

import dev.reclaim.bench.result.Ratio;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Writes numbers for people, the same in every locale. */
public final class Units {
  /** Stands for a figure that does not apply or is not known. */
  static final String ABSENT = "-";

  private static final MathContext THREE_DIGITS = new MathContext(3);

  /** An interval this wide reaches much further up than down, so its ends are shown. */
  private static final double LOPSIDED_MARGIN = 0.25;

  private Units() {}

  /** Writes a duration such as {@code 500 ms} or {@code 2 min 5 s}. */
  public static String time(Duration duration) {
    return duration.toMinutes() == 0
        ? nanos((double) duration.toNanos())
        : duration.toMinutes() + " min " + duration.toSecondsPart() + " s";
  }

  /** Writes a size exactly, as it would be typed: {@code 1k}, {@code 10M}, {@code 1500}. */
  public static String size(long count) {
    if (count > 0 && count % 1_000_000 == 0) {
      return count / 1_000_000 + "M";
    }
    return count > 0 && count % 1000 == 0 ? count / 1000 + "k" : Long.toString(count);
  }

  static String nanos(double nanos) {
    String[] units = {"ns", "us", "ms", "s"};
    int unit = 0;
    double value = nanos;
    for (; value >= 999.5 && unit < units.length - 1; unit++) {
      value /= 1000;
    }
    return Double.isFinite(value)
        ? new BigDecimal(value, THREE_DIGITS).stripTrailingZeros().toPlainString()
            + " "
            + units[unit]
        : ABSENT;
  }

  /** Writes operations per second in millions, with three significant digits or more. */
  static String millions(@Nullable Double perSecond) {
    if (perSecond == null) {
      return ABSENT;
    }
    double value = perSecond / 1e6;
    int decimals = value > 0 && value < 1 ? 2 - (int) Math.floor(Math.log10(value)) : 2;
    return decimal(value, Math.min(6, decimals));
  }

  /** Writes a ratio with its interval, and a tilde before it if the interval includes 1. */
  public static String ratio(Ratio ratio) {
    String value = decimal(ratio.value(), ratio.value() < 0.1 ? 3 : 2);
    if (!ratio.hasInterval()) {
      return value;
    }
    String interval =
        ratio.margin() < LOPSIDED_MARGIN
            ? " +-" + percent(ratio.margin())
            : " (" + decimal(ratio.low(), 2) + " to " + decimal(ratio.high(), 2) + ")";
    return (ratio.isDifferent() ? "" : "~") + value + interval;
  }

  static String bytes(@Nullable Long bytes) {
    if (bytes == null) {
      return ABSENT;
    }
    String[] units = {"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    int unit = (63 - Long.numberOfLeadingZeros(Math.max(1, bytes))) / 10;
    double value = Math.scalb((double) bytes, -10 * unit);
    return decimal(value, unit > 0 && value < 10 ? 1 : 0) + " " + units[unit];
  }

  /** Writes a number with this many decimals, or a dash if there is none. */
  public static String decimal(@Nullable Double value, int decimals) {
    return value == null || !Double.isFinite(value)
        ? ABSENT
        : String.format(Locale.ROOT, "%,." + decimals + "f", value);
  }

  /** Writes a share, such as 0.025, as a percentage. */
  public static String percent(double share) {
    return Double.isFinite(share)
        ? decimal(100 * share, share < 0.0995 ? 1 : 0) + "%"
        : "no known range";
  }

  static String count(@Nullable Long value) {
    return value == null ? ABSENT : String.format(Locale.ROOT, "%,d", value);
  }

  static String plural(long count, String noun) {
    return size(count) + " " + noun + (count == 1 ? "" : "s");
  }
}
