package dev.reclaim.structures.chunk.longs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.chunk.BPlusTreeMap;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** One thread takes the maps across every limit of their chunks. */
class ChunkLimitsTest {
  private static final List<Consumer<List<Long>>> ORDERS =
      List.of(
          Collections::sort,
          Collections::reverse,
          keys -> Collections.shuffle(keys, new Random(1)));

  @ParameterizedTest
  @MethodSource(Kind.UNDER_EVERY_SCHEME)
  void matchesTreeMapAtEverySizeUpToSeveralChunks(Kind kind, String scheme) {
    for (int chunkEntries : new int[] {ChunkLimits.SMALLEST, ChunkLimits.LARGEST}) {
      for (Consumer<List<Long>> order : ORDERS) {
        List<Long> keys = keys(2 * chunkEntries + 12, order);
        try (Mirror mirror = new Mirror(kind, scheme, keys.size(), chunkEntries)) {
          for (long key : keys) {
            mirror.put(key, ~key);
            mirror.assertSameContents();
            Invariants.check(mirror.map);
          }
          for (long key : keys) {
            mirror.remove(key);
            mirror.assertSameContents();
            Invariants.check(mirror.map);
          }
          mirror.assertIntact();
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void splitsOneAboveTheCapacityAndJoinsOneBelowTheMinimum(Kind kind) {
    try (Mirror mirror = new Mirror(kind, "hazard", 100, ChunkLimits.LARGEST)) {
      ChunkLimits limits = mirror.map.pool.limits();
      LongStream.range(0, limits.capacity()).forEach(key -> mirror.put(key, key));
      assertEquals(1, Invariants.check(mirror.map).chunks());
      mirror.put(limits.capacity(), 0);
      assertEquals(1, CountingRebalance.count(mirror.map, Reshaping.LEAF_SPLIT));

      long spare = (limits.capacity() + 1) / 2 - limits.minimum();
      LongStream.range(0, spare).forEach(mirror::remove);
      assertEquals(0, CountingRebalance.count(mirror.map, Reshaping.LEAF_MERGE));
      mirror.remove(spare);
      assertEquals(1, Invariants.check(mirror.map).chunks());
      mirror.assertIntact();
    }
  }

  @ParameterizedTest
  @EnumSource
  void matchesTreeMapUnderRandomUpdatesWithEveryChunkSize(Kind kind) {
    SplittableRandom random = new SplittableRandom(2);
    for (int chunkEntries = ChunkLimits.SMALLEST;
        chunkEntries <= ChunkLimits.LARGEST;
        chunkEntries++) {
      // Keys over the whole range of long, whose differences overflow.
      long[] keys = random.longs(10L * chunkEntries).toArray();
      keys[0] = Long.MIN_VALUE;
      keys[1] = Long.MAX_VALUE;
      keys[2] = Long.MAX_VALUE - 1;
      try (Mirror mirror = new Mirror(kind, "epoch", keys.length, chunkEntries)) {
        for (int percentInserts : new int[] {90, 50, 5}) {
          for (int i = 0; i < 4 * keys.length; i++) {
            mirror.updateAtRandom(random, keys[random.nextInt(keys.length)], percentInserts);
            if (i % 32 == 0) {
              long key = keys[random.nextInt(keys.length)];
              mirror.assertSameAround(key, random.nextInt(200));
              mirror.assertSameBetween(key, keys[random.nextInt(keys.length)]);
            }
          }
          mirror.assertIntact();
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void keysThatArriveInOrderFillTwoThirdsOfEachLeaf(Kind kind) {
    for (long direction : new long[] {1, -1}) {
      try (Mirror mirror = new Mirror(kind, "epoch", 3600, ChunkLimits.LARGEST)) {
        LongStream.range(0, 3600).forEach(key -> mirror.put(direction * key, key));
        long leaves = CountingRebalance.count(mirror.map, Reshaping.LEAF_SPLIT) + 1;
        assertEquals(2 / 3.0, 3600.0 / (leaves * ChunkLimits.LARGEST), 0.015);
        mirror.assertIntact();
      }
    }
  }

  @Test
  void fullSizeBranchesSplitMergeAndBorrow() {
    List<Long> keys = keys(60_000, ORDERS.get(2));
    try (Mirror mirror = new Mirror(Kind.TREE, "hazard", keys.size(), ChunkLimits.LARGEST)) {
      keys.forEach(key -> mirror.put(key, key));
      mirror.assertIntact();
      for (long key : mirror.keys()) {
        mirror.remove(key);
        if (key % 5000 == 0) {
          Invariants.check(mirror.map);
        }
      }
      // Each insertion uses up an entry, so these make the one leaf be copied.
      for (long key = 0; key <= ChunkLimits.LARGEST; key++) {
        mirror.put(key, key);
        mirror.remove(key);
      }
      mirror.assertIntact();
      Kind.TREE.assertEveryChangeIn(Kind.changesMade(mirror.map));
    }
  }

  @ParameterizedTest
  @MethodSource("schemesForAMillionKeys")
  void aMillionKeysComeAndGoAndLeaveOneChunk(Scheme scheme) {
    int keys = 1_000_000;
    try (Reclaimer reclaimer = Reclaimer.builder(scheme).build();
        BPlusTreeMap map = new BPlusTreeMap(reclaimer, keys)) {
      LongStream.range(0, keys).forEach(key -> map.put(key, key));
      reclaimer.flush();
      assertEquals(keys, map.size());
      assertTrue(reclaimer.stats().bytesInUse() <= 40L * keys, "at most 40 bytes a key");
      // Every key once, in ten sweeps that thin out the whole tree.
      LongStream.range(0, keys).forEach(i -> map.remove(i * 10 % keys + i * 10 / keys));
      reclaimer.flush();
      assertEquals(new Invariants.ChunkCount(1, 0, 0, 1), Invariants.check(map));
      assertEquals(1, reclaimer.stats().inUse());
    }
  }

  @Test
  void aTreeOfTinyChunksRefusesToOutgrowTheGuardsSlots() {
    try (Mirror mirror = new Mirror(Kind.TREE, "hazard", 1 << 20, ChunkLimits.SMALLEST)) {
      IllegalStateException refusal =
          assertThrows(
              IllegalStateException.class,
              () -> LongStream.range(0, 1 << 20).forEach(key -> mirror.put(key, key)));
      assertTrue(String.valueOf(refusal.getMessage()).contains("15 levels"), refusal::getMessage);
      assertTrue(mirror.map.size() >= 49_152);
      mirror.assertIntact();
      mirror.removeAll();
      mirror.assertIntact();
    }
  }

  @ParameterizedTest
  @EnumSource
  void refusesChunkSizesOutOfRange(Kind kind) {
    try (Reclaimer reclaimer = Reclaimer.create("epoch")) {
      for (int size : new int[] {ChunkLimits.SMALLEST - 1, ChunkLimits.LARGEST + 1}) {
        assertEquals(
            "A chunk must have from 4 to 56 entries, not " + size,
            assertThrows(IllegalArgumentException.class, () -> kind.create(reclaimer, 1, size))
                .getMessage());
      }
      assertEquals(0, reclaimer.stats().bytesMapped());
    }
  }

  /** For a quick run, one scheme that adds a word to each node and one that does not. */
  static List<Scheme> schemesForAMillionKeys() {
    return Reclaimer.schemes().stream()
        .filter(s -> Boolean.getBoolean("reclaim.stress") || s.name().matches("eras|hazard"))
        .toList();
  }

  private static List<Long> keys(int count, Consumer<List<Long>> order) {
    List<Long> keys = new ArrayList<>(LongStream.range(0, count).boxed().toList());
    order.accept(keys);
    return keys;
  }
}
