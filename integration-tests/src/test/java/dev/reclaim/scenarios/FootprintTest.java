package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.Structures;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.concurrent.Agent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Memory follows what is live: for large nodes, for many pools, and as a structure shrinks. */
class FootprintTest extends SchemeSuite {
  private static final long MIB = 1 << 20;

  @Override
  protected Reclaimer newReclaimer(Scheme scheme) {
    return Reclaimer.builder(scheme).build();
  }

  @EveryScheme
  void oneLargeNodeThatIsReplacedOftenMapsLittle(Scheme scheme) {
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      NodePool pool = reclaimer.pool("large", 64 << 10, 1 << 16).build();
      for (int i = 0; i < 5000; i++) {
        try (Guard guard = pool.enter()) {
          guard.retire(pool, guard.allocate(pool));
        }
      }
      assertTrue(reclaimer.stats().bytesMapped() <= 8 * MIB, reclaimer.stats().toString());
    }
  }

  @Test
  void tensOfThousandsOfPoolsComeAndGoInAnyOrder() {
    try (Reclaimer reclaimer = Reclaimer.create("hazard")) {
      List<NodePool> pools = new ArrayList<>();
      for (int i = 0; i < 30_000; i++) {
        NodePool pool = reclaimer.pool("pool " + i, 24, 1 << 20).isolated().build();
        pools.add(pool);
        try (Guard guard = pool.enter()) {
          guard.allocate(pool);
          guard.retire(pool, guard.allocate(pool));
        }
        if (i % 3 == 2) {
          pools.set(i / 2, pool).close();
        }
      }
      assertTrue(reclaimer.stats().bytesMapped() <= 2048L * reclaimer.stats().pools().size());
      pools.forEach(NodePool::close);
      assertEquals(List.of(), reclaimer.stats().pools());
      assertEquals(60_000, reclaimer.stats().freed());
    }
  }

  @EveryScheme
  void theAllocationThatEndsAStallDoesNotFreeItsWholeBacklog(Scheme scheme) {
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      AtomicLong freed = new AtomicLong();
      long[] nodes = new long[50_000];
      NodePool pool =
          reclaimer.pool("nodes", 8, nodes.length).onFree(node -> freed.incrementAndGet()).build();
      try (Guard guard = pool.enter()) {
        for (int i = 0; i < nodes.length; i++) {
          nodes[i] = guard.allocate(pool);
        }
      }
      try (Reader stalled = new Reader(pool::enter);
          Guard guard = pool.enter()) {
        for (long node : nodes) {
          guard.retire(pool, node);
          guard.refresh();
        }
      }
      long before = freed.get();
      try (Guard guard = pool.enter()) {
        guard.allocate(pool);
      }
      assertTrue(freed.get() - before <= 4096, "one operation freed " + (freed.get() - before));
    }
  }

  @Test
  void readsAloneOrTheAgentGiveMemoryBackWithoutAFlush() throws Exception {
    try (Reclaimer read = Reclaimer.create("hazard");
        Reclaimer tended = Reclaimer.create("epoch")) {
      LongQueue queue = swing(Structures.queue(read, 1 << 20));
      swing(Structures.queue(tended, 1 << 20));
      Agent agent = tended.newAgent();
      while (read.stats().bytesMapped() + tended.stats().bytesMapped() > 2 * MIB) {
        for (int i = 0; i < 2000; i++) {
          queue.peek(value -> {});
        }
        agent.doWork();
        Thread.sleep(1);
      }
      assertEquals(0, tended.stats().pending());
    }
  }

  private static LongQueue swing(LongQueue queue) {
    for (int i = 0; i < 500_000; i++) {
      queue.push(i);
    }
    while (queue.pop(value -> {})) {
      continue;
    }
    return queue;
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void residentMemoryFallsWhenMostEntriesAreRemoved() throws Exception {
    assertEquals(
        "", ChildJvm.run(Shrinking.class, "-Xms32m", "-Xmx32m", "-XX:+AlwaysPreTouch", stress()));
  }

  private static String stress() {
    return "-Dentries=" + (Boolean.getBoolean("reclaim.stress") ? 5_000_000 : 2_000_000);
  }

  @Test
  void garbageBehindAStallDoesNotFillTheHeap() throws Exception {
    assertEquals("2999999 pending, then 0", ChildJvm.run(Stalled.class, "-Xmx12m"));
  }

  /** Prints each structure that keeps more than twice its live bytes plus 16 MiB. */
  static final class Shrinking {
    private static final long ENTRIES = Long.getLong("entries");

    public static void main(String[] args) throws Exception {
      for (String kind : List.of("tree", "hash")) {
        try (Reclaimer reclaimer = Reclaimer.create("hazard")) {
          LongMap map =
              kind.equals("tree")
                  ? Structures.bplusTree(reclaimer, 2 * ENTRIES)
                  : Structures.hashMap(reclaimer, 2 * ENTRIES);
          long before = ChildJvm.status("VmRSS");
          for (long i = 0; i < ENTRIES; i++) {
            map.put(Long.reverse(i * 2654435761L), i);
          }
          for (long i = 0; i < ENTRIES; i++) {
            if (i % 10 != 0) {
              map.remove(Long.reverse(i * 2654435761L));
            }
          }
          reclaimer.flush();
          long kept = ChildJvm.status("VmRSS") - before;
          long live = reclaimer.stats().bytesInUse();
          if (kept > 2 * live + 16 * MIB) {
            System.out.println(kind + " keeps " + kept + " bytes for " + live);
          }
        }
      }
    }
  }

  static final class Stalled {
    public static void main(String[] args) {
      try (Cell cell = new Cell(Reclaimer.create("epoch"), 1 << 22)) {
        try (Guard stalled = cell.pool.enter()) {
          for (int i = 0; i < 3_000_000; i++) {
            cell.set(i);
          }
          System.out.print(cell.pending() + " pending");
        }
        cell.reclaimer.flush();
        System.out.println(", then " + cell.pending());
      }
    }
  }
}
