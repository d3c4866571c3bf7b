package dev.reclaim.structures.hash.segmented;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.Codec;
import dev.reclaim.collection.LongMap;
import dev.reclaim.structures.Structures;
import dev.reclaim.testkit.SchemeSuite;
import dev.reclaim.testkit.Stepper;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rebuilds that must not exhaust a map which is within its capacity. */
class RebuilderTest {
  private static SegmentedHashMap newMap(Reclaimer reclaimer, long capacity) {
    return new SegmentedHashMap(reclaimer, capacity, SegmentShape.DEFAULT, 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {40, 100, 1_000})
  void aCacheOfLongsCanEvictItsFirstKeyForEver(int size) {
    try (Reclaimer reclaimer = Reclaimer.create("epoch");
        SegmentedHashMap map = newMap(reclaimer, size + 1)) {
      evictFirstKeys(Structures.asConcurrentMap(map), size, reclaimer);
      assertEquals(size, Census.of(map.table(), SegmentShape.DEFAULT).entries());
    }
  }

  @Test
  void aCacheOfBytesCanEvictItsFirstKeyForEver() {
    try (Reclaimer reclaimer = Reclaimer.create("hazard");
        ByteMap map = new ByteHashMap(reclaimer, 1 << 24, SegmentShape.DEFAULT, 0, -1)) {
      evictFirstKeys(Structures.asConcurrentMap(map, Codec.longs(), Codec.longs()), 100, reclaimer);
    }
  }

  /** Iteration is in the order of hashes, so the keys that survive have ever closer hashes. */
  private static void evictFirstKeys(Map<Long, Long> cache, int size, Reclaimer reclaimer) {
    Set<Long> expected = new HashSet<>();
    for (long key = 0; key < 10_000; key++) {
      cache.put(key, ~key);
      expected.add(key);
      if (key >= size) {
        long first = cache.keySet().iterator().next();
        assertEquals(~first, cache.remove(first));
        expected.remove(first);
      }
    }
    assertEquals(expected, new HashSet<>(cache.keySet()));
    reclaimer.flush();
    assertTrue(reclaimer.stats().bytesInUse() < 128 * size + 4_096, reclaimer.stats()::toString);
  }

  @Test
  void aSegmentShrinksWhenOnlyNeighboursAreLeft() {
    try (Reclaimer reclaimer = Reclaimer.create("hazard");
        SegmentedHashMap map = newMap(reclaimer, 2_000)) {
      LongStream.range(0, 2_000).forEach(key -> map.put(key, ~key));
      List<Long> keys = new ArrayList<>();
      map.forEach((key, value) -> keys.add(key));
      keys.subList(100, 2_000).forEach(key -> assertTrue(map.remove(key)));
      keys.subList(0, 100).forEach(key -> assertEquals(~key, map.getOrDefault(key, 0)));
      assertEquals(100, Census.of(map.table(), SegmentShape.DEFAULT).entries());
      reclaimer.flush();
      assertTrue(reclaimer.stats().bytesInUse() < 128 * 100, reclaimer.stats()::toString);
    }
  }

  /** Each thread that takes part in a rebuild has a whole copy of the segment for a while. */
  @Test
  @Tag(SchemeSuite.CHECKED)
  void manyThreadsCanRebuildTheOnlySegmentAtOnce() {
    int capacity = 1_000;
    long key = lastKeyThatRebuilds(capacity);
    List<Stepper> writers = new ArrayList<>();
    try (Reclaimer reclaimer = Reclaimer.create("hazard");
        LongMap map = newMap(reclaimer, capacity)) {
      LongStream.range(0, key).forEach(earlier -> map.put(earlier, 0));
      try {
        while (writers.size() < 10) {
          Stepper writer = new Stepper("writer " + writers.size(), () -> map.put(key, 1));
          writers.add(writer);
          long before = reclaimer.stats().allocated();
          while (reclaimer.stats().allocated() == before) {
            assertTrue(writer.advance(50), "the put ended without a copy");
          }
        }
        writers.forEach(Stepper::finish);
      } finally {
        writers.forEach(Stepper::close);
      }
      assertEquals(key + 1, map.size());
    }
  }

  private static long lastKeyThatRebuilds(int capacity) {
    try (Reclaimer reclaimer = Reclaimer.create("hazard");
        LongMap map = newMap(reclaimer, capacity)) {
      long last = 0;
      for (long key = 0; key < capacity; key++) {
        long before = reclaimer.stats().allocated();
        map.put(key, 0);
        last = reclaimer.stats().allocated() > before ? key : last;
      }
      return last;
    }
  }
}
