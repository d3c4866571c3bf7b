package dev.reclaim.structures.bst.splay;

import static dev.reclaim.structures.bst.splay.SplayCalls.settle;
import static dev.reclaim.structures.bst.splay.SplayCalls.turn;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.structures.bst.InternalBstMap;
import dev.reclaim.structures.bst.SplayBstMap;
import dev.reclaim.structures.bst.shared.TreeShape;
import dev.reclaim.testkit.Effort;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What restructuring achieves. One thread does everything, so the figures never vary. */
class SplayAdaptationTest {
  private static final int KEYS = 100_000;

  private final Reclaimer reclaimer = Reclaimer.create("epoch");
  private final SplayTree tree = new SplayBstMap(reclaimer, KEYS);

  @AfterEach
  void close() {
    tree.close();
    reclaimer.close();
  }

  @Test
  void findsZipfKeysInAtMostSevenTenthsOfTheInternalTreesDepth() {
    Random random = Effort.random("zipf");
    try (LongMap internal = new InternalBstMap(reclaimer, KEYS)) {
      for (long key : shuffled(KEYS, random)) {
        internal.put(key, key);
        tree.put(key, key);
      }
      // A shuffle of its own, or the busiest keys would be the first inserted and lie at the top.
      Zipf zipf = new Zipf(shuffled(KEYS, random));
      access(zipf, 2_000_000, random);
      double depth = zipf.meanDepthIn(tree);
      double plainDepth = zipf.meanDepthIn(internal);
      print(
          "Zipf 0.99, %d keys: mean depth %.2f against internal-bst's %.2f, ratio %.3f",
          KEYS, depth, plainDepth, depth / plainDepth);
      assertTrue(depth <= 0.7 * plainDepth);
    }
  }

  @Test
  void followsAWorkloadThatChanges() {
    Random random = Effort.random("change");
    shuffled(500, random).forEach(key -> tree.put(key, key));
    Zipf first = new Zipf(shuffled(500, random));
    Zipf second = new Zipf(shuffled(500, random));
    access(first, 500_000, random);
    double adapted = first.meanDepthIn(tree);
    double unadapted = second.meanDepthIn(tree);
    access(second, 500_000, random);
    double readapted = second.meanDepthIn(tree);
    print("new busy keys: mean depth %.2f, then %.2f, then %.2f", adapted, unadapted, readapted);
    assertTrue(unadapted > adapted + 1, "the workloads are too much alike");
    assertEquals(adapted, readapted, 0.25, "depth after the old counts have faded");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void bringsADegenerateTreeWithinTheHeightBound(int direction) {
    new SplayBstMapTest().putInOrder(tree, direction);
    assertEquals(KEYS, TreeShape.of(tree).height());
    int turns = settle(tree);
    print(
        "%d sorted keys, then %d turns of the agent: height %d, bound %.1f",
        KEYS, turns, assertWithinBound(tree), bound(KEYS));
  }

  @Test
  void keepsUpWithAscendingInserts() {
    int keys = Effort.of(10_000, KEYS);
    for (long key = 0; key < keys; key++) {
      tree.put(key, key);
      if (key % 64 == 0) {
        turn(tree);
      }
    }
    int during = TreeShape.of(tree).height();
    settle(tree);
    print(
        "%d ascending keys beside the agent: height %d at the last insert, then %d, bound %.1f",
        keys, during, assertWithinBound(tree), bound(keys));
    assertTrue(during < 1_000, "height while inserting");
  }

  /** Counts that double from key to key would make a chain the best tree, but for the bound. */
  @Test
  void comesToRestWithinTheBoundWhateverTheCounts() {
    Random random = Effort.random("counts");
    for (int round = 0; round < Effort.of(200, 5_000); round++) {
      int keys = 1 + random.nextInt(round % 4 == 0 ? 300 : 40);
      try (SplayTree small = new SplayBstMap(reclaimer, keys)) {
        shuffled(keys, random).forEach(key -> small.put(key, key));
        random.longs(random.nextInt(keys), 1, keys + 1).forEach(small::remove);
        int offset = random.nextInt(keys);
        small.forEach((key, value) -> setCount(small, key, 1L << ((key + offset) % 29)));
        settle(small);
        assertWithinBound(small);
      }
    }
  }

  @Test
  void restoresTheBoundWhenTheTreeShrinks() {
    shuffled(4_096, Effort.random("shrink")).forEach(key -> tree.put(key, key));
    settle(tree);
    LongStream.range(0, 4_096).filter(key -> Long.bitCount(key) != 1).forEach(tree::remove);
    settle(tree);
    assertWithinBound(tree);
  }

  @Test
  void writesTheBusiestNodeLessAndLessOften() {
    tree.put(1, 1);
    int accesses = 1 << 20;
    int writes = 0;
    long count = 0;
    for (int i = 0; i < accesses; i++) {
      tree.containsKey(1);
      long now = count(tree, 1);
      writes += now == count ? 0 : 1;
      count = now;
    }
    print("%d lookups of the root wrote to it %d times", accesses, writes);
    assertTrue(writes < 300, "writes");
    assertEquals(accesses / 8.0, (double) count, accesses / 16.0, "the estimate of the samples");
  }

  @Test
  void shortensTheWayToABusyKeyThatIsAbsent() {
    shuffled(1_000, Effort.random("absent")).forEach(key -> tree.put(2 * key, key));
    settle(tree);
    assertTrue(TreeShape.depthOf(tree, 777) > 6, "depth before");
    access(new Zipf(List.of(777L)), 200_000, Effort.random("absent"));
    assertTrue(TreeShape.depthOf(tree, 777) <= 4, "depth after");
  }

  @Test
  void countsNoAccessToATombstone() {
    LongStream.of(2, 1, 3).forEach(key -> tree.put(key, key));
    tree.remove(2);
    assertTrue(LongStream.range(0, 1_000).noneMatch(unused -> tree.containsKey(2)));
    assertEquals(SplayNode.TOMBSTONE, count(tree, 2));
  }

  @Test
  void sweepsLessOftenOnceItHasAdapted() {
    Random random = Effort.random("rest");
    shuffled(1_000, random).forEach(key -> tree.put(key, key));
    Zipf zipf = new Zipf(shuffled(1_000, random));
    access(zipf, 200_000, random);
    long before = lastSweep();
    access(zipf, 320_000, random);
    assertEquals(5, (double) (lastSweep() - before), 3, "sweeps");
  }

  private long lastSweep() {
    try (Guard guard = tree.enter()) {
      return SplayNode.sweep(SplayPath.of(guard).seek(guard, tree.sentinel(), 0));
    }
  }

  @Test
  void stopsCountingAtTheLimit() {
    tree.put(1, 1);
    setCount(tree, 1, SplayNode.MAX_COUNT - 1);
    try (Guard guard = tree.enter()) {
      long node = SplayPath.of(guard).seek(guard, tree.sentinel(), 1);
      for (int i = 0; i < 3; i++) {
        SplayNode.countAccess(node, 0);
        assertEquals(SplayNode.MAX_COUNT, SplayNode.count(node));
      }
    }
  }

  private void access(Zipf zipf, int accesses, Random random) {
    for (int i = 0; i < accesses; i++) {
      tree.containsKey(zipf.next(random));
      if (i % 256 == 0) {
        turn(tree);
      }
    }
    settle(tree);
  }

  private static int assertWithinBound(SplayTree map) {
    TreeShape shape = TreeShape.of(map);
    assertEquals(map.size(), shape.entries());
    assertTrue(shape.height() <= bound(shape.entries()), shape::toString);
    return shape.height();
  }

  private static double bound(long entries) {
    return 2 * Math.log((double) entries) / Math.log(2) + 2;
  }

  private static long count(SplayTree map, long key) {
    try (Guard guard = map.enter()) {
      return SplayNode.count(SplayPath.of(guard).seek(guard, map.sentinel(), key));
    }
  }

  private static void setCount(SplayTree map, long key, long count) {
    try (Guard guard = map.enter()) {
      SplayNode.setCount(SplayPath.of(guard).seek(guard, map.sentinel(), key), count);
    }
  }

  private static List<Long> shuffled(int count, Random random) {
    List<Long> keys = new ArrayList<>(LongStream.range(0, count).boxed().toList());
    Collections.shuffle(keys, random);
    return keys;
  }

  private static void print(String format, Object... figures) {
    System.out.println("splay-bst: " + String.format(Locale.ROOT, format, figures));
  }

  /** Zipf's distribution with exponent 0.99 over keys that are listed busiest first. */
  private static final class Zipf {
    private final List<Long> keys;
    private final double[] cumulative;
    private final double total;

    Zipf(List<Long> keys) {
      this.keys = keys;
      cumulative = IntStream.range(0, keys.size()).mapToDouble(Zipf::weight).toArray();
      for (int rank = 1; rank < cumulative.length; rank++) {
        cumulative[rank] += cumulative[rank - 1];
      }
      total = cumulative[cumulative.length - 1];
    }

    private static double weight(int rank) {
      return Math.pow(rank + 1, -0.99);
    }

    long next(Random random) {
      int found = Arrays.binarySearch(cumulative, random.nextDouble() * total);
      return keys.get(found < 0 ? ~found : found);
    }

    double meanDepthIn(LongMap map) {
      return IntStream.range(0, keys.size())
              .mapToDouble(rank -> weight(rank) * TreeShape.depthOf(map, keys.get(rank)))
              .sum()
          / total;
    }
  }
}
