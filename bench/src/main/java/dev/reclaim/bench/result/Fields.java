package dev.reclaim.bench.result;

import java.text.Normalizer;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Checks and defaults for the fields of results, any of which a file may lack. */
final class Fields {
  private Fields() {}

  static void required(String name, @Nullable Object value) {
    if (value == null) {
      throw new IllegalArgumentException("'" + name + "' is missing");
    }
  }

  static void atLeast(String name, double value, int least) {
    if (!Double.isFinite(value) || value < least) {
      throw new IllegalArgumentException("'" + name + "' must be a number from " + least + " up");
    }
  }

  /** Gives one of our own words its usual spelling, so that an edited result keeps its rivals. */
  static @Nullable String keyword(@Nullable String word) {
    return word == null
        ? null
        : Normalizer.normalize(word, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
  }

  static <T> List<T> list(@Nullable List<T> values) {
    return values == null ? List.of() : List.copyOf(values);
  }

  static Map<String, Long> sorted(@Nullable Map<String, Long> values) {
    return values == null ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(values));
  }

  static String pairs(Map<String, Long> values) {
    return values.entrySet().stream()
        .map(entry -> entry.getKey() + "=" + entry.getValue())
        .collect(Collectors.joining(" "));
  }
}
