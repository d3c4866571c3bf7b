package dev.reclaim.structures.bst.shared;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.support.Capacity;
import dev.reclaim.testkit.Effort;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.MapCalls;
import dev.reclaim.testkit.OrderedMapConformance;
import dev.reclaim.testkit.Subject;
import dev.reclaim.testkit.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The kit's suite, and what else every search tree must pass. */
public abstract class SearchTreeConformance extends OrderedMapConformance {
  private static final int CHAIN_KEYS = 100_000;

  @Override
  protected void checkAtRest(LongMap map) {
    assertEquals(map.size(), TreeShape.of(map).entries(), "entries in the tree");
  }

  @Override
  protected boolean survivesErrors() {
    return true;
  }

  public Subject<LongMap> smallSubject(Scheme scheme) {
    return subject(scheme, 256);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void searchesScansAndClosesADegenerateTree(int direction) {
    try (Trial<LongMap> trial = new Trial<>(subject(schemes().get(0)))) {
      OrderedLongMap map = (OrderedLongMap) trial.structure();
      putInOrder((SearchTree) map, direction);
      long deepest = (long) direction * (CHAIN_KEYS - 1);
      assertEquals(CHAIN_KEYS, TreeShape.of(map).height());
      assertEquals(~deepest, map.getOrDefault(deepest, 0));
      assertFalse(map.containsKey(deepest + direction));

      long[] next = {Math.min(0, deepest)};
      assertTrue(map.first((key, value) -> assertEquals(next[0], key)));
      map.forEach((key, value) -> assertEquals(List.of(next[0]++, ~key), List.of(key, value)));
      assertEquals(Math.max(0, deepest) + 1, next[0]);
      assertTrue(map.last((key, value) -> assertEquals(next[0] - 1, key)));

      assertTrue(map.remove(deepest));
      assertTrue(map.remove(deepest / 2));
      assertTrue(map.floor(deepest / 2, (key, value) -> assertEquals(deepest / 2 - 1, key)));
      trial.audit();
    }
  }

  /**
   * Sorted puts take five billion steps, which only the stress profile waits for. Otherwise each
   * put is shown just the end of the chain, by hanging that from the sentinel. The tree is the
   * same.
   */
  public void putInOrder(SearchTree tree, int direction) {
    boolean shortcut = Effort.of(1, 0) == 1;
    int side = direction > 0 ? TreeNode.RIGHT : TreeNode.LEFT;
    long top = Ref.NULL;
    for (long i = 0; i < CHAIN_KEYS; i++) {
      assertTrue(tree.put(i * direction, ~(i * direction)));
      long topLink = link(tree.sentinel(), TreeNode.RIGHT);
      if (i == 1) {
        top = Memory.getVolatile(topLink);
      } else if (i > 1 && shortcut) {
        Memory.setVolatile(topLink, Memory.getVolatile(link(Memory.getVolatile(topLink), side)));
      }
    }
    Memory.setVolatile(link(tree.sentinel(), TreeNode.RIGHT), top);
  }

  /** Returns the address of a node's link, on the side {@code TreeNode.LEFT} or {@code RIGHT}. */
  protected long link(long node, int side) {
    return node + side;
  }

  @EveryScheme
  protected void canBeEmptiedWhileAReaderIsStalled(Scheme scheme) {
    int capacity = 3_000;
    long[] keys = Effort.random(scheme.name()).longs().distinct().limit(capacity).toArray();
    try (Trial<LongMap> trial = new Trial<>(subject(scheme, capacity))) {
      LongMap map = trial.structure();
      for (long key : keys) {
        assertTrue(map.put(key, 0));
      }
      assertThrows(PoolExhaustedException.class, () -> map.put(keys[0] + 1, 0));
      trial.compare(List.of(MapCalls.get(keys[0] + 1)));
      assertTrue(map.replace(keys[0], 0, 1), "a full map still takes new values");
      try (Guard stalled = trial.reclaimer().enter()) {
        stalled.protect(0, ((SearchTree) map).sentinel() + TreeNode.RIGHT);
        for (long key : keys) {
          assertTrue(map.remove(key));
        }
      }
      trial.compareContents();
      trial.audit();
    }
  }

  /** The inserts use up the ordinary room for descriptors, so the removals need the reserve. */
  @EveryScheme
  void canBeEmptiedAfterFillingUpBehindAStalledReader(Scheme scheme) {
    int capacity = 3_000;
    Random random = Effort.random(scheme.name());
    try (Trial<LongMap> trial = new Trial<>(subject(scheme, capacity))) {
      LongMap map = trial.structure();
      List<Long> keys = new ArrayList<>();
      try (Guard stalled = trial.reclaimer().enter()) {
        stalled.protect(0, ((SearchTree) map).sentinel());
        assertThrows(
            PoolExhaustedException.class,
            () -> random.longs(10L * capacity).filter(key -> map.put(key, 0)).forEach(keys::add));
        keys.forEach(key -> assertTrue(map.remove(key)));
      }
      trial.compareContents();
      trial.audit();
    }
  }

  @Test
  void takesEveryCapacityInRangeAndNoOther() {
    try (Reclaimer reclaimer = newReclaimer(schemes().get(0))) {
      for (long capacity : new long[] {0, -1, Capacity.MAX + 1}) {
        Exception refusal =
            assertThrows(IllegalArgumentException.class, () -> create(reclaimer, capacity));
        assertTrue(String.valueOf(refusal.getMessage()).contains("-bst"), refusal::toString);
      }
      try (LongMap largest = create(reclaimer, Capacity.MAX)) {
        assertTrue(largest.put(1, 2));
      }
    }
  }
}
