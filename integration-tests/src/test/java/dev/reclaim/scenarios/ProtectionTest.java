package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.Crowd;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import java.util.ArrayList;
import java.util.List;

/** What a guard protects stays intact. Guards are not tied to threads, so one plays all parts. */
class ProtectionTest extends SchemeSuite {
  @EveryScheme
  void aNodeOutlivesItsRetirerUntilALaterReaderLeaves(Scheme scheme) {
    try (Cell cell = new Cell(newReclaimer(scheme), 10_000)) {
      cell.set(42);
      Guard retirer = cell.pool.enter();
      cell.reclaimer.flush(); // Moves the clock.
      Guard reader = cell.pool.enter();
      long node = reader.protect(0, cell.link);
      cell.set(retirer, 43);
      retirer.close();
      cell.churn();
      assertEquals(42, Cell.valueOf(node));

      reader.close();
      cell.reclaimer.flush();
      assertEquals(0, cell.pending());
    }
  }

  @EveryScheme
  void everySlotOfAnOuterGuardSurvivesInnerGuards(Scheme scheme) {
    try (Cell cell = new Cell(newReclaimer(scheme), 10_000);
        Guard outer = cell.pool.enter()) {
      long[] nodes = new long[Guard.SLOTS];
      for (int slot = 0; slot < Guard.SLOTS; slot++) {
        cell.set(slot + 1);
        nodes[slot] = outer.protect(slot, cell.link);
        cell.churn();
      }
      outer.flush();
      for (int slot = 0; slot < Guard.SLOTS; slot++) {
        assertEquals(slot + 1, Cell.valueOf(nodes[slot]));
      }
    }
  }

  @EveryScheme
  void theOnlyReaderIsSeenAnywhereInTheTable(Scheme scheme) {
    for (int position : new int[] {0, 20, 39}) {
      try (Cell cell = new Cell(newReclaimer(scheme), 10_000)) {
        cell.set(42);
        List<Guard> guards = new ArrayList<>();
        while (guards.size() < 40) {
          guards.add(cell.pool.enter());
        }
        try (Guard reader = guards.remove(position)) {
          guards.forEach(Guard::close);
          long node = reader.protect(Guard.SLOTS - 1, cell.link);
          cell.churn();
          assertEquals(42, Cell.valueOf(node), "reader at " + position);
          assertEquals(40, cell.reclaimer.stats().guards());
        }
      }
    }
  }

  @EveryScheme
  void aReaderThatJoinsTheTableDuringAScanIsSeen(Scheme scheme) {
    try (Cell cell = new Cell(newReclaimer(scheme), 10_000)) {
      List<Guard> readers = new ArrayList<>();
      long[] nodeAndValue = new long[2];
      cell.whenFreeing =
          () -> {
            if (readers.isEmpty()) {
              readers.add(cell.pool.enter());
              nodeAndValue[0] = readers.get(0).protect(0, cell.link);
              nodeAndValue[1] = Cell.valueOf(nodeAndValue[0]);
            }
          };
      cell.set(41);
      cell.set(42);
      cell.reclaimer.flush();
      assertEquals(2, cell.reclaimer.stats().guards());

      cell.churn();
      assertEquals(42, nodeAndValue[1]);
      assertEquals(42, Cell.valueOf(nodeAndValue[0]));
      readers.get(0).close();
    }
  }

  @EveryScheme
  void holdProtectsANodeBornLongAfterTheGuardEntered(Scheme scheme) {
    try (Cell cell = new Cell(newReclaimer(scheme), 10_000);
        Guard reader = cell.pool.enter()) {
      cell.churn();
      cell.set(42);
      long node = Memory.getVolatile(cell.link);
      reader.hold(0, node);
      assertEquals(node, Memory.getVolatile(cell.link));
      cell.churn();
      assertEquals(42, Cell.valueOf(node));
    }
  }

  @EveryScheme
  void refreshLetsGoOfEverything(Scheme scheme) {
    try (Cell cell = new Cell(newReclaimer(scheme), 10_000);
        Guard guard = cell.pool.enter()) {
      for (int i = 0; i < 50_000; i++) {
        guard.protect(0, cell.link);
        cell.set(guard, i);
        guard.refresh();
      }
      assertTrue(cell.pending() < 10, "pending " + cell.pending());
    }
  }

  @EveryScheme
  void statsNameTheThreadOfTheOldestGuard(Scheme scheme) {
    try (Cell cell = new Cell(newReclaimer(scheme), 10_000)) {
      assertTrue(cell.reclaimer.stats().oldestGuardThread().isEmpty());
      Guard firstInTable = cell.pool.enter();
      try (Guard old = cell.pool.enter()) {
        old.require(cell.pool);
        firstInTable.close();
        cell.churn();
        Thread tester = Thread.currentThread();
        Crowd.run(
            1,
            number -> {
              try (Guard young = cell.pool.enter()) {
                young.require(cell.pool);
                assertEquals(2, cell.reclaimer.stats().openGuards());
                assertSame(tester, cell.reclaimer.stats().oldestGuardThread().orElseThrow());
              }
            });
      }
    }
  }
}
