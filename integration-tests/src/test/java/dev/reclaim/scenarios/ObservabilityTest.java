package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.Stats;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.Crowd;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Events and snapshots. */
class ObservabilityTest extends SchemeSuite {
  @Test
  void aStallUnderEpochsIsRecordedFromGrowthToExhaustion(@TempDir Path dir) throws IOException {
    Runnable stall =
        () -> {
          try (Cell cell = new Cell(Reclaimer.builder("epoch").minimal().build(), 3000);
              Guard stalled = cell.pool.enter()) {
            stalled.require(cell.pool);
            for (int i = 0; i < 3000; i++) {
              cell.set(i);
            }
            assertThrows(PoolExhaustedException.class, () -> cell.set(0));
          }
        };
    List<RecordedEvent> events = record(dir, stall);
    String self = Thread.currentThread().getName();
    assertEquals(
        3000,
        named(events, "PoolGrowth").stream().mapToLong(e -> e.getLong("nodes")).max().orElse(0));
    assertEquals(self, only(events, "Stall").getThread("stalledThread").getJavaName());
    assertEquals("cell", only(events, "PoolExhaustion").getString("pool"));
    assertEquals(2999, only(events, "PoolExhaustion").getLong("pending"));
  }

  @Test
  void theEventsOfABlockPoolSpeakInBytes(@TempDir Path dir) throws IOException {
    Runnable exhaust =
        () -> {
          try (Reclaimer reclaimer = Reclaimer.create("epoch");
              BlockPool blocks = reclaimer.blocks("values", 1000).build();
              Guard guard = blocks.enter()) {
            guard.retire(blocks, guard.allocate(blocks, 248));
            assertThrows(PoolExhaustedException.class, () -> guard.allocate(blocks, 800));
          }
        };
    List<RecordedEvent> events = record(dir, exhaust);
    RecordedEvent exhaustion = only(events, "PoolExhaustion");
    assertEquals(1000, exhaustion.getLong("capacity"));
    assertEquals(248 + Long.BYTES, exhaustion.getLong("pendingBytes"), "the block and its header");
    assertTrue(only(events, "PoolGrowth").getLong("slabBytes") >= 248);
  }

  private static List<RecordedEvent> record(Path dir, Runnable work) throws IOException {
    Path file = dir.resolve("events.jfr");
    try (Recording recording = new Recording()) {
      recording.start();
      work.run();
      recording.stop();
      recording.dump(file);
    }
    return RecordingFile.readAllEvents(file);
  }

  private static List<RecordedEvent> named(List<RecordedEvent> events, String name) {
    return events.stream()
        .filter(e -> e.getEventType().getName().endsWith("reclaim." + name))
        .toList();
  }

  private static RecordedEvent only(List<RecordedEvent> events, String name) {
    List<RecordedEvent> named = named(events, name);
    assertEquals(1, named.size(), name);
    return named.get(0);
  }

  @EveryScheme
  void aSnapshotSaysHowFullEachPoolIs(Scheme scheme) {
    try (Cell cell = new Cell(Reclaimer.builder(scheme).build(), 1000)) {
      cell.reclaimer.pool("released", 8, 1).build().close();
      cell.reclaimer.pool("unused", 8, 5).build();
      cell.set(1);
      cell.set(2);
      assertEquals(
          List.of(List.of("cell", 1000L, 2L, 1L), List.of("unused", 5L, 0L, 0L)),
          cell.reclaimer.stats().pools().stream()
              .map(pool -> List.of(pool.name(), pool.capacity(), pool.inUse(), pool.pending()))
              .toList());
    }
  }

  @EveryScheme
  void snapshotsCanBeTakenDuringTrafficAndClose(Scheme scheme) {
    Cell cell = new Cell(Reclaimer.builder(scheme).build(), 1 << 20);
    Crowd.run(
        2,
        number -> {
          if (number == 0) {
            for (int i = 0; i < 200_000; i++) {
              cell.set(i);
            }
            cell.close();
          }
          long retired = 0;
          for (Stats stats = cell.reclaimer.stats(); stats.bytesMapped() > 0; ) {
            assertTrue(stats.retired() >= retired, "counters never go back");
            retired = stats.retired();
            stats = cell.reclaimer.stats();
          }
        });
    assertEquals(199_999, cell.reclaimer.stats().retired());
  }
}
