package dev.reclaim.structures.bst.splay;

import static dev.reclaim.structures.bst.splay.SplayCalls.settle;
import static dev.reclaim.structures.bst.splay.SplayCalls.turn;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.structures.bst.SplayBstMap;
import dev.reclaim.structures.bst.shared.TreeShape;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.LongStream;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentRunner;
import org.agrona.concurrent.AgentTerminationException;
import org.agrona.concurrent.CompositeAgent;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The life of the agent. */
@Timeout(120)
class SplayRestructurerTest {
  private static final int KEYS = 1_000;

  private final Reclaimer reclaimer = Reclaimer.create("epoch");
  private final SplayTree tree = new SplayBstMap(reclaimer, KEYS);

  @AfterEach
  void closeReclaimer() {
    reclaimer.close();
  }

  private void putChain() {
    LongStream.range(0, KEYS).forEach(key -> tree.put(key, key));
  }

  private void close(boolean wholeReclaimer) {
    if (wholeReclaimer) {
      reclaimer.close();
    } else {
      tree.close();
    }
  }

  @Test
  void worksInSlicesHoldsNoGuardBetweenThemAndThenRests() {
    assertEquals(0, turn(tree), "work in an empty tree");
    putChain();
    assertTrue(turn(tree) > 0);
    assertEquals(0, reclaimer.stats().openGuards());
    assertTrue(settle(tree) > 2, "turns");
    long allocated = reclaimer.stats().allocated();
    for (int i = 0; i < 100; i++) {
      assertEquals(0, turn(tree));
    }
    assertEquals(allocated, reclaimer.stats().allocated());
  }

  @Test
  void waitsWhileTheTreeIsFullAndGoesOnWhenThereIsRoom() {
    assertThrows(
        PoolExhaustedException.class,
        () -> LongStream.range(0, 10L * KEYS).forEach(key -> tree.put(key, key)));
    long entries = tree.size();
    settle(tree);
    assertEquals(entries, TreeShape.of(tree).height());
    LongStream.range(KEYS, entries).forEach(tree::remove);
    settle(tree);
    assertEquals(KEYS, TreeShape.of(tree).entries());
    assertTrue(TreeShape.of(tree).height() <= SplaySignals.depthLimitFor(KEYS));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void endsAsExpectedWhenClosedInTheMiddleOfItsWork(boolean wholeReclaimer) {
    putChain();
    Agent agent = tree.restructurer();
    turn(tree);
    turn(tree);
    close(wholeReclaimer);
    assertTrue(assertThrows(AgentTerminationException.class, agent::doWork).isExpected());
    assertThrows(IllegalStateException.class, tree::restructurer);
    assertThrows(IllegalStateException.class, tree::startRestructuring);
    assertEquals(0, reclaimer.stats().bytesMapped());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itsThreadEndsQuietlyOnClose(boolean wholeReclaimer) throws InterruptedException {
    putChain();
    AgentRunner runner = tree.startRestructuring();
    Thread thread = awaitRotations(runner);
    List<Throwable> failures = new CopyOnWriteArrayList<>();
    thread.setUncaughtExceptionHandler((failed, failure) -> failures.add(failure));
    assertTrue(thread.isDaemon());
    close(wholeReclaimer);
    thread.join();
    assertEquals(List.of(), failures);
    assertTrue(runner.isClosed());
    assertEquals(0, reclaimer.stats().bytesMapped());
  }

  @Test
  void theSharedFormLeavesItsNeighboursRunningWhenItsMapCloses() throws Exception {
    SplayTree neighbour = new SplayBstMap(reclaimer, KEYS);
    Agent both = new CompositeAgent(tree.sharedRestructurer(), neighbour.sharedRestructurer());
    putChain();
    assertTrue(both.doWork() > 0);
    tree.close();
    LongStream.range(0, KEYS).forEach(key -> neighbour.put(key, key));
    while (both.doWork() > 0) {
      assertEquals(0, reclaimer.stats().openGuards());
    }
    assertTrue(TreeShape.of(neighbour).height() <= SplaySignals.depthLimitFor(KEYS));
    assertThrows(IllegalStateException.class, tree::sharedRestructurer);
  }

  @Test
  void canBeStoppedAndCarriedOnElsewhere() throws InterruptedException {
    putChain();
    AgentRunner runner = tree.startRestructuring();
    Thread thread = awaitRotations(runner);
    runner.close();
    assertFalse(thread.isAlive());
    settle(tree);
    assertTrue(TreeShape.of(tree).height() <= SplaySignals.depthLimitFor(KEYS));
  }

  /** Inserts retire one descriptor each, so anything more is the agent's. */
  private Thread awaitRotations(AgentRunner runner) throws InterruptedException {
    while (reclaimer.stats().retired() <= KEYS) {
      Thread.sleep(1);
    }
    return runner.thread();
  }
}
