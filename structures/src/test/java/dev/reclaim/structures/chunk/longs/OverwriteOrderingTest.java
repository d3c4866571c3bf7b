package dev.reclaim.structures.chunk.longs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
import dev.reclaim.structures.support.Update;
import dev.reclaim.testkit.SchemeSuite;
import dev.reclaim.testkit.Stepper;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Whoever reads an overwritten value sees what its writer did before, even if it read the leaf's
 * state before the overwrite. The race detector is the judge. It takes the borrowing or closing of
 * a guard for synchronization, so each thread does all its work under one guard.
 */
@Tag(SchemeSuite.CHECKED)
class OverwriteOrderingTest {
  private static final long KEY = 1;
  private static final long MESSAGE = 42;

  @Test
  void aValuePublishesWhatWasWrittenBeforeIt() {
    boolean writerStalled = true;
    for (int writerStep = 1; writerStalled; writerStep++) {
      boolean readerStalled = true;
      for (int readerStep = 1; readerStalled; readerStep++) {
        try (Mirror mirror = new Mirror(Kind.TREE, "hazard", 10, ChunkLimits.SMALLEST);
            Stepper writer = new Stepper("writer", () -> send(mirror.map));
            Stepper nextWriter = new Stepper("next writer", () -> send(mirror.map));
            Stepper reader = new Stepper("reader", () -> receive(mirror.map))) {
          send(mirror.map);
          writerStalled = writer.advance(writerStep);
          readerStalled = reader.advance(readerStep);
          writer.finish();
          nextWriter.finish();
          reader.finish();
        }
      }
    }
  }

  /** Writes a message to a new word, and makes that word's address the key's value. */
  private static void send(ChunkedMap map) {
    long word = map.pool().newRoot(Long.BYTES);
    try (Guard guard = map.enter()) {
      Memory.setPlain(word, MESSAGE);
      map.update(guard, Update.PUT, KEY, 0, word);
    }
  }

  private static void receive(ChunkedMap map) {
    try (Guard guard = map.enter()) {
      long leaf = map.findLeaf(guard, KEY);
      long state = Chunk.state(leaf);
      long word = LongLeaf.value(leaf, state, LongLeaf.find(leaf, state, KEY));
      assertEquals(MESSAGE, Memory.getPlain(word));
    }
  }
}
