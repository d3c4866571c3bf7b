package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.Crowd;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import java.util.concurrent.atomic.AtomicInteger;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentTerminationException;
import org.agrona.concurrent.CompositeAgent;
import org.junit.jupiter.api.Test;

/** The agent takes work off other threads, and nothing depends on it. */
class AgentTest extends SchemeSuite {
  /** What a scheme without a bound may leave pending when no thread stalls. */
  private static final long LEVEL = 40_000;

  @EveryScheme
  void whileTheAgentRunsOtherThreadsOnlyRetire(Scheme scheme) throws Exception {
    Cell cell = new Cell(newReclaimer(scheme), 10_000);
    Agent agent = cell.reclaimer.newAgent();
    agent.onStart();
    Runnable work =
        () -> {
          for (int i = 0; i < 500; i++) {
            cell.set(i);
          }
        };
    Crowd.run(1, number -> work.run());
    assertEquals(0, cell.reclaimer.stats().freed());
    assertEquals(499, agent.doWork());
    assertEquals(0, agent.doWork());

    agent.onClose();
    work.run();
    assertTrue(cell.pending() < 10, "threads collect again");
    cell.close();
    assertTrue(assertThrows(AgentTerminationException.class, agent::doWork).isExpected());
  }

  /** The agent comes only in the middle of the worker's operations. */
  @EveryScheme
  void aBusyThreadHandsItsGarbageOver(Scheme scheme) {
    try (Cell cell = new Cell(Reclaimer.builder(scheme).build(), 1 << 20)) {
      Agent agent = cell.reclaimer.newAgent();
      agent.onStart();
      AtomicInteger freedByWorker = new AtomicInteger();
      Thread worker = Thread.currentThread();
      cell.whenFreeing = () -> freedByWorker.addAndGet(Thread.currentThread() == worker ? 1 : 0);
      for (int i = 0; i < 20_000; i++) {
        try (Guard guard = cell.pool.enter()) {
          cell.set(guard, i);
          if (i % 200 == 0) {
            Crowd.run(1, number -> assertDoesNotThrow(agent::doWork));
          }
        }
      }
      assertEquals(0, freedByWorker.get());
      assertTrue(cell.pending() < 4000, "pending " + cell.pending());
    }
  }

  @EveryScheme
  void garbageStaysBoundedWhenTheAgentNeverComes(Scheme scheme) {
    try (Cell cell = new Cell(Reclaimer.builder(scheme).build(), 1 << 20)) {
      cell.reclaimer.newAgent().onStart();
      for (int i = 0; i < 100_000; i++) {
        cell.set(i);
        if (i % 101 == 0) {
          long bound = Math.min(LEVEL, cell.reclaimer.unreclaimedBound(1).orElse(LEVEL));
          assertTrue(cell.pending() <= bound, cell.pending() + " pending, bound " + bound);
        }
      }
      assertTrue(cell.reclaimer.stats().guards() <= 10, "only a queue's worth of guards waits");
      cell.reclaimer.flush();
      assertEquals(0, cell.pending());
    }
  }

  @Test
  void aSharedAgentLetsItsNeighboursGoOnAfterAClose() throws Exception {
    try (Cell neighbour = new Cell(Reclaimer.create("epoch"), 1000)) {
      Reclaimer closing = Reclaimer.create("hazard");
      Agent both =
          new CompositeAgent(closing.newSharedAgent(), neighbour.reclaimer.newSharedAgent());
      both.onStart();
      closing.close();
      neighbour.set(1);
      neighbour.set(2);
      assertEquals(1, both.doWork());
      both.onClose();
    }
  }
}
