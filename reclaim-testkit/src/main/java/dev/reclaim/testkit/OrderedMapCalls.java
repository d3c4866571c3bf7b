package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.OrderedLongMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.agrona.collections.LongLongConsumer;

/**
 * The weakly consistent methods of {@link OrderedLongMap} as {@link Call}s. Their results leave out
 * the contested keys, which other threads may change, and what is left must match the model
 * exactly.
 */
final class OrderedMapCalls {
  private OrderedMapCalls() {}

  static Call<LongMap> scan(long from, long to, long limit, LongPredicate contested) {
    return new Call<>(
        "scan(" + from + ", " + to + ", " + limit + ")",
        map -> {
          List<Map.Entry<Long, Long>> entries = new ArrayList<>();
          long visited = ordered(map).scan(from, to, limit, (k, v) -> entries.add(Map.entry(k, v)));
          return uncontested(entries, visited, from, to, contested);
        });
  }

  /** Returns a descending scan, whose result is in ascending order. */
  static Call<LongMap> scanDescending(long from, long to, long limit, LongPredicate contested) {
    return new Call<>(
        "scanDescending(" + from + ", " + to + ", " + limit + ")",
        map -> {
          List<Map.Entry<Long, Long>> entries = new ArrayList<>();
          long visited =
              ordered(map)
                  .scanDescending(from, to, limit, (k, v) -> entries.add(0, Map.entry(k, v)));
          return uncontested(entries, visited, from, to, contested);
        });
  }

  /** Checks the count, the range and the order of a scan's entries, and drops the contested. */
  private static List<Map.Entry<Long, Long>> uncontested(
      List<Map.Entry<Long, Long>> entries,
      long visited,
      long from,
      long to,
      LongPredicate contested) {
    assertEquals(entries.size(), visited, "the count that the scan returns");
    for (int i = 0; i < entries.size(); i++) {
      long key = entries.get(i).getKey();
      assertTrue(key >= from && key <= to, () -> "the scan left its range: " + entries);
      assertTrue(i == 0 || key > entries.get(i - 1).getKey(), () -> "out of order: " + entries);
    }
    entries.removeIf(entry -> MapCalls.isContested(entry, contested));
    return entries;
  }

  /** Returns a search for the nearest key at or below {@code key} that is not contested. */
  static Call<LongMap> floor(long key, LongPredicate contested) {
    return new Call<>("floor(" + key + ")", map -> nearest(ordered(map), key, -1, contested));
  }

  /** Returns a search for the nearest key at or above {@code key} that is not contested. */
  static Call<LongMap> ceiling(long key, LongPredicate contested) {
    return new Call<>("ceiling(" + key + ")", map -> nearest(ordered(map), key, 1, contested));
  }

  private static Object nearest(
      OrderedLongMap map, long key, int direction, LongPredicate contested) {
    List<Map.Entry<Long, Long>> found =
        reported(sink -> direction < 0 ? map.floor(key, sink) : map.ceiling(key, sink));
    if (found.isEmpty()) {
      return found;
    }
    long foundKey = found.get(0).getKey();
    assertTrue(Long.compare(foundKey, key) * direction >= 0, () -> found + " is past " + key);
    return MapCalls.isContested(found.get(0), contested)
        ? nearest(map, foundKey + direction, direction, contested)
        : found;
  }

  /** Returns a call of each ordered method, whose sink runs the callback. */
  static List<Call<LongMap>> withCallback(long key, Runnable callback) {
    LongLongConsumer sink = (k, v) -> callback.run();
    List<Call<LongMap>> calls = new ArrayList<>();
    calls.add(new Call<>("first()", map -> ordered(map).first(sink)));
    calls.add(new Call<>("last()", map -> ordered(map).last(sink)));
    calls.add(new Call<>("floor(" + key + ")", map -> ordered(map).floor(key, sink)));
    calls.add(new Call<>("ceiling(" + key + ")", map -> ordered(map).ceiling(key, sink)));
    calls.add(new Call<>("scan(0, " + key + ", 9)", map -> ordered(map).scan(0, key, 9, sink)));
    calls.add(
        new Call<>(
            "scanDescending(0, " + key + ", 9)",
            map -> ordered(map).scanDescending(0, key, 9, sink)));
    return calls;
  }

  static Call<LongMap> ends() {
    return new Call<>(
        "first(), last()",
        map -> List.of(reported(ordered(map)::first), reported(ordered(map)::last)));
  }

  private static List<Map.Entry<Long, Long>> reported(Predicate<LongLongConsumer> method) {
    List<Map.Entry<Long, Long>> entries = new ArrayList<>();
    boolean found = method.test((key, value) -> entries.add(Map.entry(key, value)));
    assertEquals(found ? 1 : 0, entries.size(), "calls of the sink");
    return entries;
  }

  static OrderedLongMap ordered(LongMap map) {
    return (OrderedLongMap) map;
  }
}
