package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.Crowd;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.agrona.concurrent.UnsafeBuffer;

/** Pools hand out each node to one owner, up to their capacity. */
class PoolTest extends SchemeSuite {
  @EveryScheme
  void manyThreadsShareATinyPool(Scheme scheme) {
    shareAmongThreads(Reclaimer.builder(scheme).set("retire-threshold", 8).build(), 24, 2);
  }

  @EveryScheme
  void manyThreadsTradeBatchesThroughTheDepot(Scheme scheme) {
    shareAmongThreads(Reclaimer.builder(scheme).set("cache-size", 3).build(), 4000, 10);
  }

  private static void shareAmongThreads(Reclaimer reclaimer, int capacity, int nodesEach) {
    try (reclaimer) {
      NodePool pool = reclaimer.pool("shared", 8, capacity).build();
      Set<Long> owned = ConcurrentHashMap.newKeySet();
      Crowd.run(
          16,
          number -> {
            for (int round = 0; round < 1500; round++) {
              try (Guard guard = pool.enter()) {
                List<Long> nodes = allocateUpTo(nodesEach, guard, pool);
                nodes.forEach(node -> assertTrue(owned.add(node), "a node has two owners"));
                nodes.forEach(node -> Memory.setPlain(node, number));
                nodes.forEach(node -> assertEquals(number, Memory.getVolatile(node)));
                nodes.forEach(owned::remove);
                for (long node : nodes) {
                  if (round % 16 == 0) {
                    guard.retire(pool, node);
                  } else {
                    guard.discard(pool, node);
                  }
                }
              }
            }
          });
      reclaimer.flush();
      try (Guard guard = pool.enter()) {
        assertEquals(capacity, new HashSet<>(allocateUpTo(capacity + 1, guard, pool)).size());
      }
    }
  }

  private static List<Long> allocateUpTo(int count, Guard guard, NodePool pool) {
    List<Long> nodes = new ArrayList<>();
    try {
      while (nodes.size() < count) {
        nodes.add(guard.allocate(pool));
      }
    } catch (PoolExhaustedException expected) {
      // Fewer will do.
    }
    return nodes;
  }

  @EveryScheme
  void aPoolWithOneSpareNodeNeverRunsOut(Scheme scheme) {
    try (Cell cell = new Cell(Reclaimer.builder(scheme).build(), 2)) {
      for (int i = 0; i < 500; i++) {
        cell.set(i);
      }
      assertEquals(499, cell.reclaimer.stats().retired());
    }
  }

  @EveryScheme
  void exhaustionNamesTheThreadThatHoldsNodesBack(Scheme scheme) {
    try (Cell cell = new Cell(Reclaimer.builder(scheme).build(), 2)) {
      cell.set(1);
      try (Guard reader = cell.pool.enter()) {
        reader.protect(0, cell.link);
        String holder = Thread.currentThread().getName();
        Crowd.run(
            1,
            number -> {
              cell.set(2);
              assertEquals(
                  "Pool 'cell' is exhausted: capacity 2, 1 unreclaimed, held back by thread '"
                      + holder
                      + "'",
                  assertThrows(PoolExhaustedException.class, () -> cell.set(3)).getMessage());
            });
      }
      cell.reclaimer.flush();
      cell.set(3);
    }
  }

  @EveryScheme
  void theReserveIsOnlyForThoseWhoAskAndIsRefilledFirst(Scheme scheme) {
    try (Reclaimer reclaimer = Reclaimer.builder(scheme).build()) {
      NodePool pool = reclaimer.pool("nodes", 8, 1000).reserve(2).build();
      try (Guard guard = pool.enter()) {
        List<Long> nodes = allocateUpTo(1001, guard, pool);
        assertEquals(1000, nodes.size());
        guard.allocateFromReserve(pool);
        guard.allocateFromReserve(pool);
        assertThrows(PoolExhaustedException.class, () -> guard.allocateFromReserve(pool));

        nodes.subList(0, 3).forEach(node -> guard.discard(pool, node));
        assertEquals(1, allocateUpTo(3, guard, pool).size());
      }
    }
  }

  @EveryScheme
  void aPoolAboveFourGibibytesHasNoAliasing(Scheme scheme) {
    int size = 1 << 22;
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      NodePool pool = reclaimer.pool("huge", size, 1200).build();
      for (int pass = 0; pass < 2; pass++) { // Fresh from the slabs, then through the depot.
        try (Guard guard = pool.enter()) {
          List<Long> nodes = allocateUpTo(1201, guard, pool).stream().sorted().toList();
          assertEquals(1200, nodes.size());
          nodes.forEach(node -> Memory.setPlain(node + size - 8, node));
          for (int i = 1; i < nodes.size(); i++) {
            assertTrue(nodes.get(i) - nodes.get(i - 1) >= size);
            assertEquals(nodes.get(i), Memory.getPlain(nodes.get(i) + size - 8));
          }
          assertTrue(reclaimer.stats().bytesInUse() > 1L << 32);
          nodes.forEach(node -> guard.discard(pool, node));
        }
      }
    }
  }

  @EveryScheme
  void oddSizesAreRoundedAndNodesAligned(Scheme scheme) {
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      assertEquals(8, reclaimer.pool("one", 1, 1).build().nodeSize());
      NodePool pool = reclaimer.pool("odd", 67, 2000).alignment(64).build();
      assertEquals(72, pool.nodeSize());
      assertEquals(0, reclaimer.stats().bytesMapped());
      try (Guard guard = pool.enter()) {
        assertTrue(allocateUpTo(2000, guard, pool).stream().allMatch(node -> node % 64 == 0));
      }
    }
  }

  @EveryScheme
  void aBufferSeesExactlyOneNode(Scheme scheme) {
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      NodePool pool = reclaimer.pool("text", 24, 4).build();
      UnsafeBuffer buffer = new UnsafeBuffer();
      try (Guard guard = pool.enter()) {
        long node = guard.allocate(pool);
        pool.wrap(node, buffer);
        buffer.putLong(16, 42);
        assertEquals(42, Memory.getPlain(node + 16));
        assertThrows(IndexOutOfBoundsException.class, () -> buffer.putByte(24, (byte) 1));
        assertThrows(IllegalArgumentException.class, () -> pool.wrap(node + 8, buffer));
      }
    }
  }

  @EveryScheme
  void aCallbackThatThrowsDoesNotStopReclamation(Scheme scheme) {
    try (Cell cell = new Cell(newReclaimer(scheme), 4)) {
      List<Throwable> reported = new ArrayList<>();
      Crowd.run(
          1,
          number -> {
            Thread thread = Thread.currentThread();
            Thread.UncaughtExceptionHandler failTest = thread.getUncaughtExceptionHandler();
            thread.setUncaughtExceptionHandler((t, e) -> reported.add(e));
            cell.whenFreeing = () -> assertFalse(true, "from the callback");
            try {
              cell.churn();
              cell.reclaimer.flush();
            } finally {
              cell.whenFreeing = () -> {};
              thread.setUncaughtExceptionHandler(failTest);
            }
          });
      assertEquals(199, reported.size());
      assertEquals(1, cell.reclaimer.stats().inUse());
    }
  }
}
