package dev.reclaim.structures.hash.segmented;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.Structures;
import dev.reclaim.testkit.Crowd;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The map at its real sizes. */
class SegmentedHashMapScaleTest extends SchemeSuite {
  private static SegmentedHashMap newMap(Reclaimer reclaimer, long capacity) {
    return new SegmentedHashMap(reclaimer, capacity, SegmentShape.DEFAULT, 0);
  }

  private static Census census(SegmentedHashMap map) {
    return Census.of(map.table(), SegmentShape.DEFAULT);
  }

  private static long liveBytes(Reclaimer reclaimer) {
    reclaimer.flush();
    return reclaimer.stats().bytesInUse();
  }

  @EveryScheme
  void growsAndShrinksUnderTraffic(Scheme scheme) {
    int threads = 4;
    int keys = 100_000;
    try (Reclaimer reclaimer = Reclaimer.builder(scheme).build();
        SegmentedHashMap map = newMap(reclaimer, 1 << 22)) {
      Crowd.run(
          threads,
          number -> {
            for (long key = number; key < keys; key += threads) {
              assertTrue(map.putIfAbsent(key, key));
              assertTrue(map.replace(key, key, ~key));
              assertEquals(~(long) number, map.getOrDefault(number, 0));
            }
          });
      assertEquals(keys, census(map).entries());
      assertEquals(10, census(map).deepest());
      Crowd.run(
          threads,
          number -> {
            for (long key = number; key < keys; key += threads) {
              assertTrue(map.remove(key, ~key));
              assertFalse(map.containsKey(key));
            }
          });
      assertEquals(0, census(map).entries());
      assertTrue(liveBytes(reclaimer) < 16 << 10, reclaimer.stats()::toString);
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, -1, 8, 1_000, 1 << 16, 1L << 32, (1L << 32) + 1, 1L << 48})
  void packsStridedKeysTightlyAndShrinksWithThem(long stride) {
    int keys = 40_000;
    try (Reclaimer reclaimer = Reclaimer.create("epoch");
        LongMap map = newMap(reclaimer, keys)) {
      LongStream.range(0, keys).forEach(i -> map.put(i * stride, i));
      long full = liveBytes(reclaimer);
      assertTrue(full <= 37 * keys, full / keys + " bytes an entry");
      LongStream.range(keys / 10, keys).forEach(i -> assertTrue(map.remove(i * stride, i)));
      assertTrue(liveBytes(reclaimer) < full / 3, reclaimer.stats()::toString);
    }
  }

  @Test
  void updatesInPlace() {
    try (Reclaimer reclaimer = Reclaimer.create("epoch");
        LongMap map = newMap(reclaimer, 1 << 20)) {
      LongStream.range(0, 10_000).forEach(key -> map.put(key, 0));
      long before = reclaimer.stats().allocated();
      for (long key = 0; key < 100_000; key++) {
        assertTrue(map.remove(key) && map.put(key + 10_000, 0) && !map.put(key + 5_000, 1));
      }
      assertTrue(reclaimer.stats().allocated() - before < 200, reclaimer.stats()::toString);
    }
  }

  @Test
  void aMapOfOneEntryIsSmall() {
    try (Reclaimer reclaimer = Reclaimer.create("eras")) {
      for (int maps = 1; maps <= 3; maps++) {
        long before = reclaimer.stats().bytesMapped();
        switch (maps) {
          case 1 -> Structures.hashMap(reclaimer, 1 << 20).put(1, 1);
          case 2 -> Structures.freezableHashMap(reclaimer, 1 << 20).put(1, 1);
          default -> Structures.bytesHashMap(reclaimer, 1 << 30).put(new byte[1], new byte[1]);
        }
        long mapped = reclaimer.stats().bytesMapped() - before;
        assertTrue(mapped <= 16 << 10, "map " + maps + " maps " + mapped + " bytes");
      }
    }
  }

  @Test
  void canBeEmptiedBehindAStalledGuard() {
    try (Reclaimer reclaimer = Reclaimer.create("epoch");
        LongMap map = newMap(reclaimer, 20_000)) {
      LongStream.range(0, 20_000).forEach(key -> map.put(key, 0));
      Guard stalled = reclaimer.enter();
      assertThrows(
          PoolExhaustedException.class,
          () -> LongStream.range(20_000, 1 << 20).forEach(key -> map.put(key, 0)));
      LongStream.range(0, map.size()).forEach(key -> assertTrue(map.remove(key)));
      stalled.close();
    }
  }

  /** Negative keys come and go in waves, so pages are read before and after rebuilds and splits. */
  @Test
  void anIteratorSeesEachStableKeyOnceAcrossRebuilds() {
    try (Reclaimer reclaimer = Reclaimer.create("hazard");
        SegmentedHashMap map = newMap(reclaimer, 1 << 20)) {
      List<Long> stable = LongStream.range(0, 600).boxed().toList();
      stable.forEach(key -> map.put(key, 0));
      List<Long> visited = new ArrayList<>();
      for (long key : Structures.asConcurrentMap(map).keySet()) {
        if (key >= 0) {
          boolean grow = visited.size() / 150 % 2 == 0;
          long first = -40L * (1 + visited.size() % 150);
          for (long other = first; other < first + 40; other++) {
            assertTrue(grow ? map.put(other, 0) : map.remove(other));
          }
          visited.add(key);
        }
      }
      assertEquals(stable, visited.stream().sorted().toList());
      assertTrue(census(map).segments() > 1, "no segment was split");
    }
  }
}
