package dev.reclaim.structures.hash.freezable;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.Stats;
import dev.reclaim.collection.LongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.Structures;
import dev.reclaim.testkit.Crowd;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The map at its real sizes. */
class FreezableTableScaleTest extends SchemeSuite {
  private static final KeyHash HASHES = new KeyHash(0);

  private static FreezableTable newMap(Reclaimer reclaimer) {
    return new FreezableTable(reclaimer, 1 << 22, TableShape.DEFAULT, HASHES);
  }

  @EveryScheme
  void growsAndShrinksUnderTrafficAndGivesItsTablesBack(Scheme scheme) {
    int threads = 4;
    int keys = 40_000;
    try (Reclaimer reclaimer = Reclaimer.builder(scheme).build();
        FreezableTable map = newMap(reclaimer)) {
      Crowd.run(
          threads,
          number -> {
            for (long key = number; key < keys; key += threads) {
              assertTrue(map.putIfAbsent(key, ~key));
              assertEquals(~(long) number, map.getOrDefault(number, 0));
            }
          });
      assertTrue(map.bucketCount() >= keys / 4, map.bucketCount() + " buckets");
      Crowd.run(
          threads,
          number -> {
            for (long key = number; key < keys; key += threads) {
              assertTrue(map.remove(key, ~key));
              assertFalse(map.containsKey(key));
            }
          });
      // Only updates resize, and the last removals may have run beside a paused thread.
      LongStream.range(0, 2_000).forEach(key -> assertFalse(map.remove(key)));
      reclaimer.flush();
      assertEquals(16, map.bucketCount());
      assertEquals(2, reclaimer.stats().inUse(), "nodes: a header and a page");
    }
  }

  @Test
  void noUpdatePaysForAWholeResize() {
    int keys = 10_000;
    try (Reclaimer reclaimer = Reclaimer.create("epoch");
        FreezableTable map = newMap(reclaimer)) {
      long before = 0;
      for (int i = 0; i < 2 * keys; i++) {
        assertTrue(i < keys ? map.put(i, i) : map.remove(i - keys));
        Stats stats = reclaimer.stats();
        long work = stats.allocated() + stats.retired() - before;
        assertTrue(work <= 100, "update " + i + " allocated and retired " + work + " nodes");
        before += work;
      }
      assertTrue(map.bucketCount() <= 256, "left with " + map.bucketCount() + " buckets");
    }
  }

  @EveryScheme
  void keepsKeysThatOverflowOneBucket(Scheme scheme) {
    long[] keys =
        LongStream.iterate(0, key -> key + 1)
            .filter(key -> HASHES.of(key) < KeyHash.LIMIT >>> 10)
            .limit(200)
            .toArray();
    try (Reclaimer reclaimer = newReclaimer(scheme);
        FreezableTable map = newMap(reclaimer)) {
      Arrays.stream(keys).forEach(key -> assertTrue(map.put(key, 0)));
      Arrays.stream(keys).forEach(key -> assertTrue(map.replace(key, 0, ~key)));
      Arrays.stream(keys).forEach(key -> assertEquals(~key, map.getOrDefault(key, 0)));
      Arrays.stream(keys).forEach(key -> assertTrue(map.remove(key, ~key)));
      assertEquals(0, map.size());
    }
  }

  @EveryScheme
  void forEachSeesEachStableKeyOnceAcrossResizes(Scheme scheme) {
    traverseAcrossResizes(scheme, (map, visitor) -> map.forEach((key, v) -> visitor.accept(key)));
  }

  @EveryScheme
  void anIteratorSeesEachStableKeyOnceAcrossResizes(Scheme scheme) {
    traverseAcrossResizes(
        scheme,
        (map, visitor) -> {
          for (long key : Structures.asConcurrentMap(map).keySet()) {
            visitor.accept(key);
          }
        });
  }

  /** Negative keys come and go in waves, so pages are read before, during and after migrations. */
  private void traverseAcrossResizes(Scheme scheme, BiConsumer<LongMap, LongConsumer> traversal) {
    try (Reclaimer reclaimer = newReclaimer(scheme);
        FreezableTable map = newMap(reclaimer)) {
      List<Long> stable = LongStream.range(0, 300).boxed().toList();
      stable.forEach(key -> map.put(key, 0));
      List<Long> visited = new ArrayList<>();
      List<Long> sizes = new ArrayList<>();
      traversal.accept(
          map,
          key -> {
            if (key >= 0) {
              boolean grow = visited.size() / 50 % 2 == 0;
              long first = -40L * (1 + visited.size() % 50);
              for (long other = first; other < first + 40; other++) {
                assertTrue(grow ? map.put(other, 0) : map.remove(other));
              }
              visited.add(key);
              sizes.add(map.bucketCount());
            }
          });
      assertEquals(stable, visited.stream().sorted().toList());
      assertTrue(sizes.get(49) > sizes.get(0), "the table did not grow");
      assertTrue(sizes.get(99) < sizes.get(49), "the table did not shrink");
    }
  }

  @Test
  void anIteratorDoesNotCopyTheMap() {
    try (Reclaimer reclaimer = Reclaimer.create("epoch");
        FreezableTable map = newMap(reclaimer)) {
      LongStream.range(0, 5_000).forEach(key -> map.put(key, 0));
      Iterator<Long> keys = Structures.asConcurrentMap(map).keySet().iterator();
      List<Long> seen = new ArrayList<>(List.of(keys.next()));
      LongStream.range(0, 5_000).forEach(map::remove);
      keys.forEachRemaining(seen::add);
      assertTrue(seen.size() < 100, "it had copied " + seen.size() + " keys");
    }
  }

  /** The first capacity just about fills its largest table, and the second half fills it. */
  @ParameterizedTest
  @ValueSource(ints = {23_000, 25_000})
  void canBeEmptiedBehindAStalledGuard(int capacity) {
    try (Reclaimer reclaimer = Reclaimer.create("epoch");
        LongMap map = new FreezableTable(reclaimer, capacity, TableShape.DEFAULT, HASHES)) {
      LongStream.range(0, capacity).forEach(key -> map.put(key, 0));
      Guard stalled = reclaimer.enter();
      assertThrows(
          PoolExhaustedException.class,
          () -> LongStream.range(0, 2L * capacity).forEach(value -> map.put(0, value)));
      LongStream.range(0, capacity).forEach(key -> assertTrue(map.remove(key)));
      stalled.close();
    }
  }

  @Test
  void keepsBucketsShortWhenFilledPastASmallCapacity() {
    try (Reclaimer reclaimer = Reclaimer.create("epoch");
        FreezableTable map = new FreezableTable(reclaimer, 1, TableShape.DEFAULT, HASHES)) {
      assertThrows(
          PoolExhaustedException.class,
          () -> LongStream.range(0, 10_000).forEach(key -> map.put(key, 0)));
      assertTrue(map.size() < 4 * map.bucketCount(), map.size() + " in " + map.bucketCount());
    }
  }

  /** A random function would put more than 14 keys in some bucket once in 8,000 tries. */
  @ParameterizedTest
  @ValueSource(longs = {1, -1, 8, 1_000, 1 << 16, 1L << 32, (1L << 32) + 1, 1L << 48})
  void spreadsStridedKeys(long stride) {
    int bits = 15;
    int[] loads = new int[1 << bits];
    for (long i = 0; i < 2 << bits; i++) {
      loads[(int) (HASHES.of(i * stride) >>> (KeyHash.BITS - bits))]++;
    }
    int longest = Arrays.stream(loads).max().orElseThrow();
    assertTrue(longest <= 14, "the longest bucket has " + longest + " keys");
  }
}
