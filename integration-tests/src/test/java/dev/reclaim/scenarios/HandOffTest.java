package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.testkit.Crowd;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** What sets pass the buck apart from hazard pointers. */
class HandOffTest {
  @Test
  void aNodeHandedOffByOneThreadIsFreedByAnother() {
    try (Cell cell = new Cell(Reclaimer.builder("pass-the-buck").minimal().build(), 1000)) {
      List<Thread> freers = new CopyOnWriteArrayList<>();
      cell.whenFreeing = () -> freers.add(Thread.currentThread());
      cell.set(42);
      Guard reader = cell.pool.enter();
      long node = reader.protect(3, cell.link);
      // The retirer's guard stays open, so no flush could get at a node that it had kept.
      try (Guard retirer = cell.pool.enter()) {
        cell.set(retirer, 43);
        assertEquals(1, cell.reclaimer.stats().counters().get("hand-offs"));
        assertEquals(42, Cell.valueOf(node));
        reader.close();
        assertEquals(List.of(), freers);

        Crowd.run(1, number -> cell.reclaimer.flush());
        assertEquals(List.of("crowd-0"), freers.stream().map(Thread::getName).toList());
        assertEquals(0, cell.pending());
      }
    }
  }
}
