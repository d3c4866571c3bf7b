package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Stats;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.Crowd;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.function.Executable;

/** Closing never waits, and memory goes exactly when the last guard that could use it returns. */
class ClosingTest extends SchemeSuite {
  private static final List<Consumer<Cell>> WAYS_TO_CLOSE =
      List.of(cell -> cell.pool.close(), cell -> cell.reclaimer.close());

  private static void assertClosed(Executable call) {
    String message = assertThrows(IllegalStateException.class, call).getMessage();
    assertTrue(message.endsWith("is closed"), message);
  }

  @EveryScheme
  void aParkedReaderKeepsTheMemoryAndMayFinishItsWork(Scheme scheme) {
    for (Consumer<Cell> close : WAYS_TO_CLOSE) {
      try (Cell cell = new Cell(newReclaimer(scheme), 1000)) {
        cell.set(42);
        Guard first = cell.pool.enter();
        Guard last = cell.pool.enter();
        long node = last.protect(0, cell.link);
        close.accept(cell);
        close.accept(cell);
        assertClosed(cell.pool::enter);

        first.close();
        cell.set(last, 43);
        assertEquals(42, Cell.valueOf(node));
        last.refresh();
        assertTrue(cell.reclaimer.stats().bytesMapped() > 0);
        last.close();
        assertEquals(0, cell.reclaimer.stats().bytesMapped());
      }
    }
  }

  @EveryScheme
  void aLaterGuardIsRefusedAndNotWaitedFor(Scheme scheme) {
    try (Cell cell = new Cell(newReclaimer(scheme), 1000)) {
      Guard earlier = cell.pool.enter();
      cell.pool.close();
      try (Guard later = cell.reclaimer.enter()) {
        assertClosed(() -> later.allocate(cell.pool));
        earlier.close();
        assertEquals(0, cell.reclaimer.stats().bytesMapped());
      }
    }
  }

  @EveryScheme
  void everyMethodAfterClose(Scheme scheme) {
    Cell cell = new Cell(newReclaimer(scheme), 1000);
    cell.churn();
    long node = Memory.getVolatile(cell.link);
    cell.close();
    assertClosed(cell.reclaimer::enter);
    assertClosed(cell.reclaimer::flush);
    assertClosed(() -> cell.reclaimer.pool("late", 8, 1).build());
    assertClosed(cell.pool::enter);
    assertClosed(() -> cell.pool.newRoot(8));
    assertClosed(() -> cell.pool.wrap(node, new UnsafeBuffer()));
    cell.pool.close();
    Stats stats = cell.reclaimer.stats();
    assertEquals(
        List.of(200L, 200L, 0L, 1L),
        List.of(stats.allocated(), stats.freed(), stats.pending(), stats.abandoned()));
  }

  @EveryScheme
  void closeDuringTraffic(Scheme scheme) {
    for (int round = 0; round < 20; round++) {
      try (Cell cell = new Cell(Reclaimer.builder(scheme).build(), 1 << 22)) {
        AtomicInteger callbacks = new AtomicInteger();
        cell.whenFreeing = callbacks::incrementAndGet;
        Consumer<Cell> close = WAYS_TO_CLOSE.get(round % 2);
        Crowd.run(
            4,
            number ->
                assertClosed(
                    () -> {
                      for (int i = 0; ; i++) {
                        cell.set(i);
                        if (i == 2000) {
                          close.accept(cell);
                        }
                      }
                    }));
        Stats stats = cell.reclaimer.stats();
        assertEquals(0, stats.bytesMapped());
        assertEquals(1, stats.abandoned());
        assertEquals(stats.allocated(), callbacks.get(), "one callback for each allocation");
      }
    }
  }

  @EveryScheme
  void aTeardownRunsOnceWhenItHasThePoolsToItself(Scheme scheme) {
    try (Cell cell = new Cell(newReclaimer(scheme), 1000)) {
      NodePool second = cell.reclaimer.pool("second", 8, 1).build();
      AtomicInteger runs = new AtomicInteger();
      Runnable teardown =
          () -> {
            runs.incrementAndGet();
            cell.pool.free(Memory.getPlain(cell.link));
          };
      try (Guard guard = cell.pool.enter()) {
        cell.pool.close(teardown, second);
        cell.pool.close(teardown, second);
        assertClosed(second::enter);
        cell.set(guard, 1);
        assertEquals(0, runs.get());
      }
      assertEquals(1, runs.get());
      assertEquals(0, cell.reclaimer.stats().abandoned());
    }
  }

  @EveryScheme
  void theGarbageOfAClosedPoolNeverReachesItsSuccessor(Scheme scheme) {
    try (Reclaimer reclaimer = Reclaimer.builder(scheme).build()) {
      for (int generation = 0; generation < 30; generation++) {
        Cell cell = new Cell(reclaimer, 1000);
        cell.set(42);
        reclaimer.flush();
        assertEquals(42, Cell.valueOf(Memory.getVolatile(cell.link)));
        assertEquals(1, reclaimer.stats().inUse());
        try (Guard reader = cell.pool.enter()) {
          reader.protect(0, cell.link);
          cell.set(43);
          reclaimer.flush();
        }
        cell.set(44);
        cell.pool.close();
        assertEquals(0, reclaimer.stats().pending());
      }
    }
  }
}
