package dev.reclaim.structures.list;

import static dev.reclaim.testkit.MapCalls.get;
import static dev.reclaim.testkit.MapCalls.put;
import static dev.reclaim.testkit.MapCalls.remove;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.PoolExhaustedException;
import dev.reclaim.collection.LongMap;
import dev.reclaim.structures.Scene;
import dev.reclaim.structures.UnderAnchor;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.SchemeSuite;
import dev.reclaim.testkit.Stepper;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Recovery on the list, with threads paused at every step of their calls. */
@Tag(SchemeSuite.CHECKED)
class ListRecoveryTest {
  /** An update that changes nothing, and so only helps. */
  private static final Call<LongMap> HELP = remove(-1);

  private final UnderAnchor list = new UnderAnchor(reclaimer -> new LinkedListMap(reclaimer, 256));

  static Stream<Call<LongMap>> calls() {
    return Stream.of(get(40), get(Long.MAX_VALUE), put(45), put(40, 1), remove(40));
  }

  @ParameterizedTest
  @MethodSource("calls")
  void aCallWakesAfterItsRecovery(Call<LongMap> call) {
    Scene.explore(
        list,
        scene -> {
          scene.stall(call, 1);
          scene.scan();
          scene.run(HELP);
          scene.removeAllBut(40);
        });
    assertMostRunsCopied();
  }

  @Test
  void aCallWakesAtEachStepOfItsRecovery() {
    Scene.explore(
        list,
        scene -> {
          Stepper stalled = scene.stall(put(20, 1), 13);
          scene.scan();
          scene.stall(HELP, 1);
          scene.wake(stalled);
        });
    assertTrue(4 * list.runsWithCopies() > list.runs(), list::toString);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRecovererStallsAtEachStep(boolean wakesFirst) {
    Scene.explore(
        list,
        scene -> {
          Stepper stalled = scene.stall(remove(20), 12);
          scene.scan();
          Stepper recoverer = scene.stall(HELP, wakesFirst ? 2 : 3);
          scene.scan();
          scene.run(HELP);
          scene.run(HELP);
          scene.removeAllBut(20);
          scene.wake(wakesFirst ? recoverer : stalled);
        });
    assertMostRunsCopied();
    assertTrue(list.mostRecoveries() >= 2);
  }

  @Test
  void twoThreadsStallInStretchesThatOverlap() {
    Scene.explore(
        list,
        scene -> {
          Stepper first = scene.stall(remove(30), 2);
          scene.stall(put(40, 1), 3);
          scene.scan();
          scene.run(HELP);
          scene.run(HELP);
          scene.removeAllBut(30, 40);
          scene.wake(first);
        });
    assertMostRunsCopied();
    assertTrue(list.mostRecoveries() >= 2);
  }

  @Test
  void twoHelpersCopyEachNodeOnce() {
    list.set("recovery-threshold", 200);
    Scene.explore(
        list,
        scene -> {
          scene.scan();
          scene.start(get(40)).advance(4);
          scanUntilSuspected(scene);
          Stepper first = scene.stall(HELP, 5);
          scene.run(HELP);
          first.finish();
          // The first to reach the end of the stretch may not have counted the other's guard.
          long reach = 2 + 3 + scene.reclaimer().stats().guards();
          long copied = scene.counter("copied-nodes");
          assertTrue(copied == reach || copied == reach - 1, copied + " nodes were copied");
          assertEquals(1, scene.counter("recoveries"));
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3})
  void aPoolThatRunsOutInARecoveryCanBeEmptied(int reserve) {
    UnderAnchor full = new UnderAnchor(each -> new LinkedListMap(each, Scene.KEYS, reserve));
    Scene.explore(
        full,
        scene -> {
          Stepper stalled = scene.stall(get(45), 1);
          scene.scan();
          scene.run(HELP);
          assertEquals(
              scene.counter("suspicions") > 0 ? reserve : 0, scene.counter("copied-nodes"));
          assertEquals(0, scene.counter("recoveries"));
          assertThrows(PoolExhaustedException.class, () -> scene.map().put(5, 5));
          scene.removeAllBut();
          scene.wake(stalled);
          for (int key = 0; key < Scene.KEYS; key++) {
            scene.run(put(key));
          }
        });
    assertTrue(2 * full.runsWithRecovery() > full.runs(), full::toString);
  }

  @Test
  void nodesThatLookOldAreLinkedBehindTheStalledThread() {
    list.set("anchor-distance", 8).set("recovery-threshold", 40);
    Scene.explore(
        list,
        scene -> {
          List<Stepper> inserters = new ArrayList<>();
          for (long key = 5; key < 60; key += 10) {
            inserters.add(pausedWithAFreshNode(scene, key));
          }
          scene.scan();
          scene.stall(get(85), 1);
          inserters.forEach(Stepper::finish);
          scanUntilSuspected(scene);
          scene.run(HELP);
          scene.removeAllBut();
        });
    assertMostRunsCopied();
  }

  @Test
  void youngNodesDoNotShortenTheStretch() {
    list.set("recovery-threshold", 40);
    Scene.explore(
        list,
        scene -> {
          scene.stall(get(25), 1);
          for (long key = 1; key < 20; key += 2) {
            scene.run(put(key));
          }
          scanUntilSuspected(scene);
          scene.run(HELP);
          scene.removeAllBut();
        });
    assertMostRunsCopied();
  }

  private static Stepper pausedWithAFreshNode(Scene scene, long key) {
    long allocated = scene.reclaimer().stats().allocated();
    Stepper inserter = scene.start(put(key));
    while (scene.reclaimer().stats().allocated() == allocated) {
      assertTrue(inserter.advance(1));
    }
    // It is in the scan that comes before the birth stamp. The next switch point is the CAS.
    assertTrue(inserter.advance(1));
    return inserter;
  }

  /** Gives up in the end, since a thread that has touched nothing is never suspected. */
  private static void scanUntilSuspected(Scene scene) {
    for (int i = 0; i < 128 && scene.counter("suspicions") == 0; i++) {
      scene.scan();
    }
  }

  private void assertMostRunsCopied() {
    assertTrue(2 * list.runsWithCopies() > list.runs(), list::toString);
  }
}
