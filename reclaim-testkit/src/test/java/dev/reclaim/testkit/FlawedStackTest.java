package dev.reclaim.testkit;

import static dev.reclaim.testkit.Caught.assertCaught;
import static dev.reclaim.testkit.OwnershipException.Kind.DISCARD_AFTER_PUBLICATION;
import static dev.reclaim.testkit.OwnershipException.Kind.LEAK;
import static dev.reclaim.testkit.OwnershipException.Kind.UNPROTECTED;
import static dev.reclaim.testkit.OwnershipException.Kind.USE_AFTER_FREE;
import static dev.reclaim.testkit.Schemes.EPOCH;
import static dev.reclaim.testkit.Schemes.HAZARD;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.testkit.FlawedStack.Flaw;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The suites, at their ordinary depth, catch broken stacks and pass the one without a flaw. */
@Tag(SchemeSuite.CHECKED)
@ExtendWith(Watchdog.class)
class FlawedStackTest {
  private static StackConformance suite(Flaw flaw) {
    return new StackConformance() {
      @Override
      protected LongQueue create(Reclaimer reclaimer, long capacity) {
        return new FlawedStack(reclaimer, capacity, flaw);
      }

      @Override
      protected boolean survivesErrors() {
        return true;
      }
    };
  }

  @Test
  void aMissingSlotOnOneThreadUnderEpochs() {
    suite(Flaw.NONE).keepsOwnershipRules(EPOCH);
    assertCaught(UNPROTECTED, () -> suite(Flaw.NO_SLOT).keepsOwnershipRules(EPOCH));
  }

  @Test
  void abaByPausing() {
    suite(Flaw.NONE).othersProgressWhileOneIsPaused(HAZARD);
    assertCaught(USE_AFTER_FREE, () -> suite(Flaw.ABA).othersProgressWhileOneIsPaused(HAZARD));
  }

  @Test
  void abaByModelChecking() {
    modelCheck(suite(Flaw.NONE));
    assertCaught(USE_AFTER_FREE, () -> modelCheck(suite(Flaw.ABA)));
  }

  @Test
  void whatAStackOverflowBreaks() {
    overflow(Flaw.NONE);
    assertCaught(DISCARD_AFTER_PUBLICATION, () -> overflow(Flaw.DISCARDS_AFTER_AN_ERROR));
    assertCaught("Wrong answer after an error", () -> overflow(Flaw.PUSHES_IN_TWO_STEPS));
    assertCaught("guards left open", () -> overflow(Flaw.FORGETS_ITS_GUARD));
  }

  @Test
  void whatAFullHeapBreaks() {
    fillHeap(Flaw.NONE);
    assertCaught(LEAK, () -> fillHeap(Flaw.LEAKS_WHEN_THE_HEAP_IS_FULL));
    assertCaught("Wrong answer after an error", () -> fillHeap(Flaw.POP_ALLOCATES_TOO_LATE));
  }

  @Test
  void aGuardThatACallbacksExceptionLeavesOpen() {
    suite(Flaw.NONE).closesItsGuardsWhenACallbackThrows(HAZARD);
    StackConformance flawed = suite(Flaw.FORGETS_ITS_GUARD);
    String report =
        assertThrows(AssertionError.class, () -> flawed.closesItsGuardsWhenACallbackThrows(HAZARD))
            .getMessage();
    assertLinesMatch(
        List.of(
            ".*guards left open.*",
            ">> the test's own lines >>",
            " +borrowed by thread .*",
            ">> the library's lines >>",
            " +at .*FlawedStack.peek\\(FlawedStack.java:\\d+\\)",
            ">> its callers >>",
            "Under hazard, run 1 of the callback of peek() threw",
            ">> the setup >>"),
        report.lines().toList());
  }

  private static void overflow(Flaw flaw) {
    suite(flaw).staysRightWhenTheStackOverflows(HAZARD);
  }

  private static void fillHeap(Flaw flaw) {
    suite(flaw).losesNothingWhenTheHeapIsFull(HAZARD);
  }

  /** The second thread pops both nodes and pushes one at the old top's address. */
  private static void modelCheck(StackConformance stack) {
    Race<LongQueue> race =
        new Race<>(
            List.of(stack.push(1), stack.push(2)),
            List.of(List.of(stack.pop()), List.of(stack.pop(), stack.pop(), stack.push(3))));
    new ModelChecker().add(stack.subject(HAZARD), race).check(70);
  }
}
