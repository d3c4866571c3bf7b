package dev.reclaim.structures;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Named.named;

import dev.reclaim.Reclaimer;
import dev.reclaim.anchor.AnchorScheme;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.testkit.Effort;
import dev.reclaim.testkit.MapCalls;
import dev.reclaim.testkit.Progress;
import dev.reclaim.testkit.SchemeSuite;
import dev.reclaim.testkit.Stepper;
import java.util.Random;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The structures that drop no anchors recover by quarantine. */
@Tag(SchemeSuite.CHECKED)
class StructureQuarantineTest {
  private static final long CAPACITY = 1 << 16;
  private static final int ENTRIES = 100;

  /** How to add an entry to a structure, and how to take one out. */
  private record Load(LongConsumer add, LongConsumer take) {}

  static Stream<Named<Function<Reclaimer, LongMap>>> maps() {
    return Stream.of(
        named("external-bst", reclaimer -> Structures.externalBst(reclaimer, CAPACITY)),
        named("internal-bst", reclaimer -> Structures.internalBst(reclaimer, CAPACITY)),
        named("split-node-bst", reclaimer -> Structures.splitNodeBst(reclaimer, CAPACITY)),
        named("splay-bst", reclaimer -> Structures.splayBst(reclaimer, CAPACITY)),
        named("chunked-list", reclaimer -> Structures.chunkedList(reclaimer, CAPACITY)),
        named("bplus-tree", reclaimer -> Structures.bplusTree(reclaimer, CAPACITY)),
        named("hash-map", reclaimer -> Structures.hashMap(reclaimer, CAPACITY)),
        named("freezable-hash-map", each -> Structures.freezableHashMap(each, CAPACITY)));
  }

  static Stream<Named<Function<Reclaimer, Load>>> loads() {
    Stream<Named<Function<Reclaimer, Load>>> queues =
        Stream.of(
            named("stack", reclaimer -> load(Structures.stack(reclaimer, CAPACITY))),
            named("queue", reclaimer -> load(Structures.queue(reclaimer, CAPACITY))),
            named("priority-queue", each -> load(Structures.priorityQueue(each, CAPACITY))));
    return Stream.concat(
        maps().map(map -> named(map.getName(), map.getPayload().andThen(each -> load(each)))),
        queues);
  }

  private static Load load(LongMap map) {
    return new Load(key -> map.put(key, key), map::remove);
  }

  private static Load load(LongQueue queue) {
    return new Load(queue::push, key -> queue.pop(value -> {}));
  }

  private static Load load(LongPriorityQueue queue) {
    return new Load(key -> queue.push(key, key), key -> queue.pop((priority, value) -> {}));
  }

  @ParameterizedTest
  @MethodSource("loads")
  void aStallHoldsTheLiveNodesAndAConstant(Function<Reclaimer, Load> structures) {
    try (Reclaimer reclaimer = Reclaimer.builder(new AnchorScheme()).minimal().build()) {
      Load load = structures.apply(reclaimer);
      long[] keys = new Random(1).longs(ENTRIES).toArray();
      LongStream.of(keys).forEach(load.add);
      reclaimer.flush();
      try (Stepper stalled = new Stepper("stalled", () -> load.take.accept(keys[0]))) {
        assertTrue(stalled.advance(5));
        long live = reclaimer.stats().inUse();
        long[] held = new long[Effort.of(3, 40)];
        for (int round = 0; round < held.length; round++) {
          LongStream.of(keys).forEach(load.take);
          LongStream.of(keys).forEach(load.add);
          assertTrue(reclaimer.stats().pending() <= reclaimer.unreclaimedBound(live).orElseThrow());
          reclaimer.flush();
          held[round] = reclaimer.stats().pending();
        }
        assertTrue(held[1] > 0 && held[1] <= live + 4, held[1] + " held, of " + live);
        assertEquals(held[1], held[held.length - 1], "held after a longer stall");
        stalled.finish();
      }
      reclaimer.flush();
      assertEquals(0, reclaimer.stats().pending());
      assertTrue(reclaimer.stats().counters().get("recoveries") > 0);
      assertEquals(0, reclaimer.stats().counters().get("copied-nodes"));
    }
  }

  @ParameterizedTest
  @MethodSource("maps")
  void theRacesOfTheKitMeetQuarantine(Function<Reclaimer, LongMap> maps) {
    UnderAnchor map = new UnderAnchor(maps);
    Progress.pauseAtEachStep(map.subject(), map.kitsStallRace(Effort.random("quarantine"), 1));
    assertTrue(2 * map.runsWithRecovery() > map.runs(), map::toString);
  }

  @Test
  void twoThreadsStallAnywhereInATree() {
    UnderAnchor tree = new UnderAnchor(reclaimer -> Structures.externalBst(reclaimer, CAPACITY));
    Scene.explore(
        tree,
        scene -> {
          Stepper first = scene.stall(MapCalls.remove(110), 3);
          scene.scan();
          scene.run(MapCalls.put(115));
          scene.stall(MapCalls.put(120, 1), 4);
          scene.removeAllBut(110, 120);
          scene.wake(first);
          scene.run(MapCalls.remove(115));
        });
    assertTrue(2 * tree.runsWithRecovery() > tree.runs(), tree::toString);
    assertTrue(tree.mostRecoveries() >= 2);
  }
}
