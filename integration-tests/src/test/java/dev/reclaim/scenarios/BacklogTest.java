package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Stats;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.Crowd;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.concurrent.OneToOneConcurrentArrayQueue;

/** Memory stays level, with the default settings. */
class BacklogTest extends SchemeSuite {
  @Override
  protected Reclaimer newReclaimer(Scheme scheme) {
    return Reclaimer.builder(scheme).build();
  }

  @EveryScheme
  void tenMillionRetiresLevelOffWithoutAFlush(Scheme scheme) {
    try (Cell cell = new Cell(newReclaimer(scheme), 8192)) {
      for (int i = 0; i <= 10_000_000; i++) {
        cell.set(i);
        if (i % 9973 == 0) {
          // Far from the capacity, so it is not exhaustion that does the freeing.
          assertTrue(cell.pending() <= 2048, "pending " + cell.pending());
        }
      }
      assertEquals(10_000_000, cell.reclaimer.stats().retired());
    }
  }

  @EveryScheme
  void oneRetiredNodeIsGoneAfterAFlush(Scheme scheme) {
    try (Cell cell = new Cell(newReclaimer(scheme), 8192)) {
      cell.set(1);
      Crowd.run(1, number -> cell.set(2));
      assertEquals(1, cell.pending());

      cell.reclaimer.flush();
      Stats stats = cell.reclaimer.stats();
      assertEquals(0, stats.pending());
      assertEquals(2, stats.allocated());
      assertEquals(1, stats.retired());
      assertEquals(1, stats.freed());
      assertEquals(1, stats.inUse());
    }
  }

  @EveryScheme
  void noOperationPaysForAllOfALongStall(Scheme scheme) {
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      AtomicLong freed = new AtomicLong();
      NodePool pool =
          reclaimer.pool("nodes", 8, 1 << 20).onFree(node -> freed.incrementAndGet()).build();
      long[] nodes = new long[200_000];
      for (int i = 0; i < nodes.length; i++) {
        nodes[i] = allocate(pool);
      }
      try (Guard stalled = pool.enter()) {
        stalled.protect(0, pool.newRoot(8));
        for (long node : nodes) {
          retire(pool, node);
        }
      }
      for (int i = 0; i < nodes.length; i++) {
        long before = freed.get();
        retire(pool, allocate(pool));
        assertTrue(freed.get() - before <= 4096, "one operation freed " + (freed.get() - before));
      }
      assertTrue(reclaimer.stats().pending() <= 4096, "left " + reclaimer.stats().pending());
    }
  }

  @EveryScheme
  void oneThreadAllocatesAndAnotherFrees(Scheme scheme) {
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      NodePool pool = reclaimer.pool("nodes", 64, 1 << 24).build();
      // A producer that is preempted inside its guard holds back no more than the pipe's nodes.
      OneToOneConcurrentArrayQueue<Long> pipe = new OneToOneConcurrentArrayQueue<>(4096);
      Crowd.run(
          2,
          number -> {
            for (int i = 0; i < 300_000; i++) {
              if (number == 0) {
                for (Long node = allocate(pool); !pipe.offer(node); ) {
                  Thread.yield();
                }
              } else {
                while (pipe.isEmpty()) {
                  Thread.yield();
                }
                retire(pool, pipe.remove());
              }
            }
          });
      // Without reuse they would take 19 MB.
      assertTrue(reclaimer.stats().bytesMapped() < 3 << 20, reclaimer.stats().toString());
      reclaimer.flush();
      assertEquals(0, reclaimer.stats().inUse());
    }
  }

  @EveryScheme
  void shortLivedThreadsCostWhatTheirConcurrencyCosts(Scheme scheme) {
    try (Cell cell = new Cell(newReclaimer(scheme), 1 << 20)) {
      for (int wave = 0; wave < 250; wave++) {
        Crowd.run(8, cell::set);
      }
      assertFewGuardsAndNoGarbage(cell, 2000, 16);
    }
  }

  @EveryScheme
  void virtualThreadsCostWhatTheirConcurrencyCosts(Scheme scheme) throws Exception {
    assumeTrue(Runtime.version().feature() >= 21, "needs virtual threads");
    ExecutorService executor =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    try (Cell cell = new Cell(newReclaimer(scheme), 1 << 20)) {
      Semaphore done = new Semaphore(0);
      for (int i = 0; i < 100_000; i++) {
        executor.execute(
            () -> {
              cell.set(1);
              done.release();
            });
      }
      done.acquire(100_000);
      assertFewGuardsAndNoGarbage(cell, 100_000, 4 * Runtime.getRuntime().availableProcessors());
    } finally {
      executor.shutdown();
    }
  }

  private static void assertFewGuardsAndNoGarbage(Cell cell, int threads, int mostGuards) {
    cell.reclaimer.flush();
    Stats stats = cell.reclaimer.stats();
    assertEquals(threads, stats.allocated());
    assertEquals(1, stats.inUse());
    assertTrue(stats.guards() <= mostGuards, stats.toString());
  }

  private static long allocate(NodePool pool) {
    try (Guard guard = pool.enter()) {
      return guard.allocate(pool);
    }
  }

  private static void retire(NodePool pool, long node) {
    try (Guard guard = pool.enter()) {
      guard.retire(pool, node);
    }
  }
}
