package dev.reclaim.structures.bst.splay;

import static dev.reclaim.structures.bst.splay.SplayCalls.settle;
import static dev.reclaim.testkit.MapCalls.get;
import static dev.reclaim.testkit.MapCalls.put;
import static dev.reclaim.testkit.MapCalls.remove;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.bst.SplayBstMap;
import dev.reclaim.structures.bst.shared.SearchTreeConformance;
import dev.reclaim.structures.bst.shared.TreeNode;
import dev.reclaim.structures.bst.shared.TreeShape;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.Crowd;
import dev.reclaim.testkit.Effort;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.MapCalls;
import dev.reclaim.testkit.Race;
import dev.reclaim.testkit.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.LongStream;

/** The suite of all the trees, with rotations and turns of the agent mixed into its calls. */
class SplayBstMapTest extends SearchTreeConformance {
  @Override
  protected OrderedLongMap create(Reclaimer reclaimer, long capacity) {
    return new SplayBstMap(reclaimer, capacity);
  }

  @Override
  protected void checkAtRest(LongMap map) {
    TreeShape shape = TreeShape.of(map);
    assertEquals(map.size(), shape.entries(), "entries in the tree");
    assertTrue(shape.nodes() <= Math.max(0, 2 * shape.entries() - 1), "too many tombstones");
  }

  @Override
  protected List<Call<LongMap>> randomCalls(Random random, int count) {
    List<Call<LongMap>> calls = new ArrayList<>(super.randomCalls(random, count));
    for (int i = 3; i < count; i += 4) {
      calls.set(i, reshape(random));
    }
    return calls;
  }

  @Override
  protected Race<LongMap> randomRace(Random random, int threads, int callsPerThread) {
    return withReshaping(super.randomRace(random, threads, callsPerThread), random);
  }

  @Override
  protected Race<LongMap> stallRace(Random random, int round) {
    return withReshaping(super.stallRace(random, round), random);
  }

  /** Makes the last thread change the tree's shape before its first call and amid the others. */
  private Race<LongMap> withReshaping(Race<LongMap> race, Random random) {
    List<List<Call<LongMap>>> threads = new ArrayList<>(race.threads());
    List<Call<LongMap>> last = new ArrayList<>(threads.remove(threads.size() - 1));
    last.add(random.nextInt(last.size()), reshape(random));
    last.add(0, SplayCalls.lift(random.nextInt(keyRange())));
    threads.add(last);
    return new Race<>(race.setup(), threads);
  }

  private Call<LongMap> reshape(Random random) {
    return random.nextInt(4) == 0
        ? SplayCalls.restructure()
        : SplayCalls.lift(random.nextInt(keyRange()));
  }

  @EveryScheme
  void rotationsLeaveRoomForEntriesWhileAReaderIsStalled(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    try (Trial<LongMap> trial = new Trial<>(subject(scheme, 200));
        Guard stalled = trial.reclaimer().enter()) {
      SplayTree tree = (SplayTree) trial.structure();
      stalled.protect(0, tree.sentinel() + TreeNode.RIGHT);
      random.longs(150, 0, 150).forEach(key -> trial.compare(List.of(put(key))));
      try {
        random.longs(5_000, 0, 150).forEach(key -> SplayCalls.lift(tree, key));
      } catch (PoolExhaustedException expected) {
        // A scheme that frees nothing during the stall ends the rotations here.
      }
      settle(tree);
      assertTrue(trial.reclaimer().stats().retired() > 500, "there were few rotations");
      trial.compare(LongStream.range(-50, 0).mapToObj(MapCalls::put).toList());
      trial.compareContents();
    }
  }

  @EveryScheme
  void agentGoesOnOnceAStallEnds(Scheme scheme) {
    int capacity = 1_000;
    try (Trial<LongMap> trial = new Trial<>(subject(scheme, capacity))) {
      SplayTree tree = (SplayTree) trial.structure();
      trial.compare(LongStream.range(0, 900).mapToObj(MapCalls::put).toList());
      try (Guard stalled = trial.reclaimer().enter()) {
        stalled.protect(0, tree.sentinel() + TreeNode.RIGHT);
        settle(tree);
        assertTrue(TreeShape.of(tree).height() < 900, "nothing was rotated");
      }
      settle(tree);
      assertTrue(TreeShape.of(tree).height() <= SplaySignals.depthLimitFor(capacity));
      trial.compareContents();
      trial.audit();
    }
  }

  /** Each thread keeps a model of its own keys. One key in five never changes. */
  @EveryScheme
  void losesNothingWhileThreadsRotateAndRunTheAgent(Scheme scheme) {
    int threads = 4;
    int stride = threads + 1;
    int keysEach = 8;
    AtomicIntegerArray byLevels = new AtomicIntegerArray(3);
    try (Trial<LongMap> trial = new Trial<>(subject(scheme))) {
      LongMap map = trial.structure();
      LongStream.range(0, keysEach).forEach(i -> map.put(i * stride + threads, 0));
      Crowd.run(
          threads,
          thread -> {
            Random random = Effort.random("rotations " + thread);
            LongMap own = model();
            for (int i = 0; i < Effort.of(2_000, 500_000); i++) {
              long key = (long) random.nextInt(keysEach) * stride + thread;
              Call<LongMap> update = random.nextBoolean() ? put(key, i) : remove(key);
              assertEquals(get(key).on(own), get(key).on(map), "the value");
              assertEquals(update.on(own), update.on(map), update::name);
              SplayCalls.lift(random.nextInt(keysEach * stride), byLevels).on(map);
              if (i % 16 == 0) {
                SplayCalls.restructure().on(map);
                int[] stable = {0};
                map.forEach((seen, value) -> stable[0] += seen % stride == threads ? 1 : 0);
                assertEquals(keysEach, stable[0], "stable keys in a scan");
              }
            }
          });
      assertTrue(byLevels.get(1) > 100 && byLevels.get(2) > 100, "rotations: " + byLevels);
      checkAtRest(map);
      trial.audit();
    }
  }

  /** This tree takes entries in the room that it keeps for tombstones, so it can be overfull. */
  @Override
  @EveryScheme
  protected void canBeEmptiedWhileAReaderIsStalled(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    List<Long> keys = new ArrayList<>();
    try (Trial<LongMap> trial = new Trial<>(subject(scheme, 2_000))) {
      SplayTree tree = (SplayTree) trial.structure();
      assertThrows(
          PoolExhaustedException.class,
          () -> random.longs(10_000).filter(key -> tree.put(key, 0)).forEach(keys::add));
      try (Guard stalled = trial.reclaimer().enter()) {
        stalled.protect(0, tree.sentinel() + TreeNode.RIGHT);
        for (int i = 0; i < keys.size(); i++) {
          assertTrue(tree.remove(keys.get(i)));
          if (i % 1_000 == 0) {
            settle(tree);
          }
        }
      }
      trial.compareContents();
      trial.audit();
    }
  }
}
