package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.reclaim.collection.LongMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.LongPredicate;

/** The methods of {@link LongMap} as {@link Call}s, for races of your own. */
public final class MapCalls {
  /** The number of kinds of call on one key. Those that update come first. */
  static final int KINDS = 8;

  static final int UPDATE_KINDS = 5;

  /** A key has this many values, so that conditional updates often match. */
  private static final int VERSIONS = 2;

  private static final int VALUES_PER_KEY = 10;

  private MapCalls() {}

  /** Returns a call of {@code put}. */
  public static Call<LongMap> put(long key, long value) {
    return new Call<>("put(" + key + ", " + value + ")", map -> map.put(key, value));
  }

  /** Returns a call of {@code put} with one of the values that the suites give this key. */
  public static Call<LongMap> put(long key) {
    return put(key, value(key, 0));
  }

  /** Returns a call of {@code putIfAbsent}. */
  public static Call<LongMap> putIfAbsent(long key, long value) {
    return new Call<>(
        "putIfAbsent(" + key + ", " + value + ")", map -> map.putIfAbsent(key, value));
  }

  /** Returns a call of {@code replace}. */
  public static Call<LongMap> replace(long key, long expected, long value) {
    return new Call<>(
        "replace(" + key + ", " + expected + ", " + value + ")",
        map -> map.replace(key, expected, value));
  }

  /** Returns a call of {@code remove}. */
  public static Call<LongMap> remove(long key) {
    return new Call<>("remove(" + key + ")", map -> map.remove(key));
  }

  /** Returns a call of the conditional {@code remove}. */
  public static Call<LongMap> remove(long key, long expected) {
    return new Call<>("remove(" + key + ", " + expected + ")", map -> map.remove(key, expected));
  }

  /** Returns a call of {@code get}, whose result lists what the sink received. */
  public static Call<LongMap> get(long key) {
    return new Call<>(
        "get(" + key + ")",
        map -> {
          List<Long> values = new ArrayList<>();
          boolean found = map.get(key, values::add);
          assertEquals(found ? 1 : 0, values.size(), "calls of the sink");
          return values;
        });
  }

  static Call<LongMap> size() {
    return new Call<>("size()", LongMap::size);
  }

  /** Returns a call of {@code forEach} that leaves out the keys that other threads may change. */
  static Call<LongMap> forEach(LongPredicate contested) {
    return new Call<>(
        "forEach()",
        map -> {
          Map<Long, Long> entries = entries(map);
          entries.entrySet().removeIf(entry -> isContested(entry, contested));
          return entries;
        });
  }

  /**
   * Tells whether other threads may change the entry. If so, checks that its value fits its key.
   */
  static boolean isContested(Map.Entry<Long, Long> entry, LongPredicate contested) {
    if (contested.test(entry.getKey())) {
      assertBelongs(entry.getKey(), entry.getValue());
      return true;
    }
    return false;
  }

  static Map<Long, Long> entries(LongMap map) {
    Map<Long, Long> entries = new TreeMap<>();
    map.forEach((key, value) -> assertNull(entries.put(key, value), "a key was visited twice"));
    return entries;
  }

  /** Returns one of the calls that read a key. */
  static Call<LongMap> lookUp(long key, Random random) {
    return ofKind(UPDATE_KINDS + random.nextInt(KINDS - UPDATE_KINDS), key, random);
  }

  static Call<LongMap> ofKind(int kind, long key, Random random) {
    return ofKind(
        kind, key, value(key, random.nextInt(VERSIONS)), value(key, random.nextInt(VERSIONS + 1)));
  }

  static Call<LongMap> ofKind(int kind, long key, long expected, long value) {
    return switch (kind) {
      case 0 -> put(key, value);
      case 1 -> remove(key);
      case 2 -> putIfAbsent(key, value);
      case 3 -> replace(key, expected, value);
      case 4 -> remove(key, expected);
      case 5 -> get(key);
      case 6 -> new Call<>("containsKey(" + key + ")", map -> map.containsKey(key));
      default -> new Call<>("getOrDefault(" + key + ", -7)", map -> map.getOrDefault(key, -7));
    };
  }

  /** Derives a value from its key, so that a value which turns up under another key is noticed. */
  static long value(long key, int version) {
    return key * VALUES_PER_KEY + version;
  }

  static void assertBelongs(long key, long value) {
    if (Math.floorDiv(value, VALUES_PER_KEY) != key) {
      throw new AssertionError("Key " + key + " never had the value " + value);
    }
  }
}
