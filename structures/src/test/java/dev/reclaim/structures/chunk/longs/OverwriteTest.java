package dev.reclaim.structures.chunk.longs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.structures.chunk.shared.ChunkLimits;
import dev.reclaim.testkit.SchemeSuite;
import dev.reclaim.testkit.Stepper;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** An overwrite leaves the leaf's state as it found it, which must not mislead a stalled thread. */
@Tag(SchemeSuite.CHECKED)
class OverwriteTest {
  private static final long KEY = 1;
  private static final long OTHER_KEY = 2;
  private static final long OLD = 10;
  private static final long NEW = 11;

  @Test
  void overwritesUseUpNoEntries() {
    try (Mirror mirror = twoEntries()) {
      for (long value = 0; value < 100; value++) {
        mirror.put(KEY, value);
        assertTrue(mirror.map.replace(OTHER_KEY, OLD, OLD));
      }
      assertEquals(0, CountingRebalance.count(mirror.map, Reshaping.LEAF_COPY));
      mirror.assertIntact();
    }
  }

  @Test
  void aConditionalRemovalNoticesAWholeOverwrite() {
    boolean stalled = true;
    for (int step = 1; stalled; step++) {
      AtomicBoolean removed = new AtomicBoolean();
      try (Mirror mirror = twoEntries();
          Stepper remover =
              new Stepper("remover", () -> removed.set(mirror.map.remove(KEY, OLD)))) {
        stalled = remover.advance(step);
        boolean replaced = mirror.map.replace(KEY, OLD, NEW);
        remover.finish();
        assertEquals(replaced, !removed.get(), "exactly one of the two finds the old value");
        assertEquals(replaced ? NEW : -1, mirror.map.getOrDefault(KEY, -1));
      }
    }
  }

  /** The writer stalls at each step, the reader then too, and the spare value is used again. */
  @Test
  void aReaderNeverTakesAnotherEntrysValue() {
    boolean writerStalled = true;
    for (int writerStep = 1; writerStalled; writerStep++) {
      boolean readerStalled = true;
      for (int readerStep = 1; readerStalled; readerStep++) {
        AtomicLong read = new AtomicLong();
        try (Mirror mirror = twoEntries();
            Stepper writer = new Stepper("writer", () -> mirror.map.put(KEY, NEW));
            Stepper reader =
                new Stepper("reader", () -> read.set(mirror.map.getOrDefault(KEY, -1)))) {
          writerStalled = writer.advance(writerStep);
          long before = mirror.map.getOrDefault(KEY, -1);
          readerStalled = reader.advance(readerStep);
          writer.finish();
          assertFalse(mirror.map.put(OTHER_KEY, -2));
          reader.finish();
          assertTrue(read.get() == before || read.get() == NEW, () -> "read " + read);
        }
      }
    }
  }

  private static Mirror twoEntries() {
    Mirror mirror = new Mirror(Kind.TREE, "hazard", 10, ChunkLimits.SMALLEST);
    mirror.put(KEY, OLD);
    mirror.put(OTHER_KEY, OLD);
    return mirror;
  }
}
