package dev.reclaim.testkit;

import static dev.reclaim.testkit.Caught.assertCaught;
import static dev.reclaim.testkit.OwnershipException.Kind.USE_AFTER_FREE;
import static dev.reclaim.testkit.Register.reading;
import static dev.reclaim.testkit.Register.swapping;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.spi.Scheme;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Protect races with unlink, retire and scan: a node is never both validated and freed. These are
 * the interleavings; the reorderings are the business of the jcstress tests.
 */
@Tag(SchemeSuite.CHECKED)
class ProtectAgainstScanTest extends SchemeSuite {
  /** Entering, before and after the load, reading the node, and closing. */
  private static final int FEWEST_READER_STEPS = 5;

  @EveryScheme
  void atEveryPairOfSteps(Scheme scheme) {
    int readerSteps = 0;
    while (interleave(scheme, readerSteps + 1, 1).readerPaused) {
      readerSteps++;
      int writerSteps = 2;
      while (interleave(scheme, readerSteps, writerSteps).writerPaused) {
        writerSteps++;
      }
    }
    assertTrue(readerSteps >= FEWEST_READER_STEPS, "the reader paused " + readerSteps + " times");
  }

  @Test
  void aScanThatMissesTheReaderIsCaught() {
    assertCaught(USE_AFTER_FREE, () -> atEveryPairOfSteps(FlawedScheme.IGNORES_OTHER_THREADS));
  }

  private record Pauses(boolean readerPaused, boolean writerPaused) {}

  /** The reader starts, the writer gets part of the way, the reader takes a step, and both end. */
  private Pauses interleave(Scheme scheme, int readerSteps, int writerSteps) {
    Subject<Register> subject = Register.subject(scheme.name(), () -> newReclaimer(scheme));
    History<Register> history = new History<>(subject, List.of());
    try (Trial<Register> trial = new Trial<>(subject);
        Stepper reader =
            new Stepper("reader", () -> history.record(0, reading(), trial.structure()));
        Stepper writer =
            new Stepper("writer", () -> history.record(1, swapping(1), trial.structure()))) {
      Pauses pauses = new Pauses(reader.advance(readerSteps), writer.advance(writerSteps));
      reader.advance(1);
      writer.finish();
      trial.reclaimer().flush();
      reader.finish();
      history.assertLinearizable(trial.contents());
      trial.audit();
      return pauses;
    }
  }
}
