package dev.reclaim.bench.peer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LockCouplingTreeTest {
  private final LockCouplingTree tree = new LockCouplingTree(8);

  @Test
  void agreesWithASortedMapAsItGrowsAndShrinks() {
    Random random = new Random(1);
    TreeMap<Long, Long> model = new TreeMap<>();
    for (int step = 0; step < 60_000; step++) {
      long key = random.nextInt(2000) - 1000;
      boolean growing = step / 15_000 % 2 == 0;
      if (growing && step % 2 == 0) {
        assertEquals(model.put(key, (long) step) == null, tree.put(key, step));
      } else if (growing && step % 7 != 0) {
        assertEquals(model.putIfAbsent(key, (long) step) == null, tree.putIfAbsent(key, step));
      } else {
        assertEquals(model.remove(key) != null, tree.remove(key));
      }
      long probe = random.nextInt(2200) - 1100;
      assertEquals(model.getOrDefault(probe, -1L), tree.getOrDefault(probe, -1));
      List<Long> found = new ArrayList<>();
      tree.scan(probe, probe + 40, 12, (at, value) -> found.add(at));
      assertEquals(model.subMap(probe, probe + 41).keySet().stream().limit(12).toList(), found);
      found.clear();
      tree.floor(probe, (at, value) -> found.add(at));
      assertEquals(Stream.ofNullable(model.floorKey(probe)).toList(), found);
    }
    assertEquals(model.size(), tree.size());
  }

  @Test
  void threadsThatShareLeavesKeepEachOthersKeys() {
    IntStream.range(0, 4)
        .mapToObj(
            first ->
                CompletableFuture.runAsync(
                    () -> fillAndEmpty(first), task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);

    assertEquals(0, tree.scan(Long.MIN_VALUE, Long.MAX_VALUE, 1, (key, value) -> {}));
  }

  private void fillAndEmpty(long first) {
    for (int round = 0; round < 100; round++) {
      for (long key = first; key < 2000; key += 4) {
        assertTrue(tree.putIfAbsent(key, round));
      }
      for (long key = first; key < 2000; key += 4) {
        assertTrue(tree.replace(key, round, key));
        assertTrue(tree.remove(key, key));
      }
    }
  }
}
