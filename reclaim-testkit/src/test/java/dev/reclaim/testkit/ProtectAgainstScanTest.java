package dev.reclaim.testkit;

import static dev.reclaim.testkit.Register.reading;
import static dev.reclaim.testkit.Register.swapping;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Reclaimer;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Protect races with unlink, retire and scan: a node is never both validated and freed. These are
 * the interleavings; the reorderings are the business of the jcstress tests.
 */
@Tag(SchemeSuite.CHECKED)
class ProtectAgainstScanTest {
  @ParameterizedTest
  @ValueSource(strings = {"hazard", "hazard-fenced", "pass-the-buck"})
  void atEveryPairOfSteps(String scheme) {
    int readerSteps = 1;
    while (interleave(scheme, readerSteps, 1).readerPaused) {
      int writerSteps = 2;
      while (interleave(scheme, readerSteps, writerSteps).writerPaused) {
        writerSteps++;
      }
      readerSteps++;
    }
    // Entering, before and after the load and the re-read, reading the node, and closing.
    assertEquals(7, readerSteps - 1, "the reader's switch points");
  }

  private record Pauses(boolean readerPaused, boolean writerPaused) {}

  /** The reader starts, the writer gets part of the way, the reader takes a step, and both end. */
  private static Pauses interleave(String scheme, int readerSteps, int writerSteps) {
    Subject<Register> subject =
        Register.subject(scheme, () -> Reclaimer.builder(Schemes.named(scheme)).minimal().build());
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
