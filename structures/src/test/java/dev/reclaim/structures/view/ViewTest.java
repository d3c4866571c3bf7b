package dev.reclaim.structures.view;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.structures.Structures;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What Guava's suites, with their three entries, cannot reach. */
class ViewTest {
  private final Reclaimer reclaimer = Reclaimer.create("epoch");
  private final NavigableMap<Long, Long> ordered =
      Structures.asNavigableMap(Structures.bplusTree(reclaimer, 1 << 20));
  private final ConcurrentMap<Long, Long> hashed =
      Structures.asConcurrentMap(Structures.hashMap(reclaimer, 1 << 20));

  @AfterEach
  void close() {
    reclaimer.close();
  }

  @Test
  void iteratorsCrossPagesUpToTheGreatestKey() {
    NavigableMap<Long, Long> model = new TreeMap<>();
    LongStream.range(0, 512).forEach(i -> model.put(Long.MAX_VALUE - i, i));
    ordered.putAll(model);
    hashed.putAll(model);
    assertEquals(List.copyOf(model.entrySet()), List.copyOf(ordered.entrySet()));
    assertEquals(List.copyOf(model.descendingKeySet()), List.copyOf(ordered.descendingKeySet()));
    assertEquals(List.copyOf(model.keySet()), hashed.keySet().stream().sorted().toList());
  }

  @Test
  void openEndsAtTheExtremesDoNotWrapAround() {
    ordered.putAll(Map.of(Long.MIN_VALUE, 1L, Long.MAX_VALUE, 2L));
    assertNull(ordered.higherKey(Long.MAX_VALUE));
    assertNull(ordered.lowerKey(Long.MIN_VALUE));
    assertEquals(0, ordered.tailMap(Long.MAX_VALUE, false).size());
    assertEquals(List.of(), List.copyOf(ordered.headMap(Long.MIN_VALUE).keySet()));
  }

  @Test
  void anAbandonedIteratorHoldsNothingBack() {
    for (Map<Long, Long> map : List.of(ordered, hashed)) {
      LongStream.range(0, 1000).forEach(key -> map.put(key, key));
      Iterator<Long> abandoned = map.keySet().iterator();
      abandoned.next();
      map.clear();
      reclaimer.flush();
      assertTrue(map.isEmpty());
      assertEquals(0, reclaimer.stats().pending());
    }
  }

  @Test
  void aStreamSurvivesChangesToTheMap() {
    LongStream.range(0, 1000).forEach(key -> ordered.put(key, key));
    assertEquals(999, ordered.values().stream().peek(v -> ordered.remove(999L)).toArray().length);
  }
}
