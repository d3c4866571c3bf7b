package dev.reclaim.testkit;

import static dev.reclaim.testkit.Caught.assertCaught;
import static dev.reclaim.testkit.FlawedScheme.FALSE_BOUND;
import static dev.reclaim.testkit.FlawedScheme.FREES_AT_ONCE;
import static dev.reclaim.testkit.FlawedScheme.FREES_ONE_EPOCH_EARLY;
import static dev.reclaim.testkit.FlawedScheme.IGNORES_LATE_ANNOUNCEMENTS;
import static dev.reclaim.testkit.FlawedScheme.IGNORES_OTHER_THREADS;
import static dev.reclaim.testkit.FlawedScheme.NEVER_FREES;
import static dev.reclaim.testkit.FlawedScheme.NONE;
import static dev.reclaim.testkit.OwnershipException.Kind.USE_AFTER_FREE;

import dev.reclaim.spi.Scheme;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * The suite for reclaimers catches broken ones. Each test first passes the scheme without a flaw.
 * Those that run without checked mode cannot crash the JVM: a node that is freed too early is read
 * as a number, never followed, and its pool is still mapped.
 */
@ExtendWith(Watchdog.class)
class FlawedSchemesTest {
  private final ReclaimerConformance suite = suiteOf(NONE);

  private static ReclaimerConformance suiteOf(Scheme scheme) {
    return new ReclaimerConformance() {
      @Override
      protected List<Scheme> schemes() {
        return List.of(scheme);
      }

      @Override
      protected boolean boundsWorkPerCall() {
        return true;
      }
    };
  }

  @Test
  void freeingAtOnceIsCaughtEvenWithoutCheckedMode() {
    suite.keepsWhatAnySlotProtects(NONE);
    assertCaught("the node in slot 0", () -> suite.keepsWhatAnySlotProtects(FREES_AT_ONCE));
  }

  @Test
  void freeingOneEpochEarlyIsCaughtEvenWithoutCheckedMode() {
    suite.keepsANodeForAReaderThatCameLater(NONE);
    assertCaught(
        "the reader's node", () -> suite.keepsANodeForAReaderThatCameLater(FREES_ONE_EPOCH_EARLY));
  }

  @Test
  void neverFreeingIsCaught() {
    suite.freesWithoutAFlush(NONE);
    assertCaught("nodes are pending", () -> suite.freesWithoutAFlush(NEVER_FREES));
  }

  @Test
  void aFalseBoundIsCaught() {
    suite.staysWithinItsBoundUnderAStall(NONE);
    assertCaught("declared bound", () -> suite.staysWithinItsBoundUnderAStall(FALSE_BOUND));
  }

  @Test
  void aBoundThatHoldsForOnePauseOnlyIsCaught() {
    Scheme flawed = new EraPerSlotScheme();
    suite.staysWithinItsBoundUnderAStall(flawed);
    suite.staysWithinItsBoundWhenAThreadEndsWithItsGuardOpen(flawed);
    assertCaught("pause 2 in", () -> suite.staysWithinItsBoundWhenAThreadPausesManyTimes(flawed));
    assertCaught("declared bound", () -> suite.staysWithinItsBoundWhenSeveralThreadsStall(flawed));
  }

  @Test
  void freeingAWholeBacklogInOneCallIsCaught() {
    assertCaught("nodes in one call", () -> suite.spreadsTheWorkOfABacklogOverManyCalls(NONE));
  }

  @Test
  @Tag(SchemeSuite.CHECKED)
  void earlyFreeingIsReportedAsUseAfterFree() {
    suite.protectsAReaderThatIsPausedTwice(NONE);
    for (Scheme flawed :
        List.of(FREES_AT_ONCE, FREES_ONE_EPOCH_EARLY, IGNORES_LATE_ANNOUNCEMENTS)) {
      assertCaught(USE_AFTER_FREE, () -> suite.protectsAReaderThatIsPausedTwice(flawed));
    }
  }

  @Test
  @Tag(SchemeSuite.CHECKED)
  void aFlawThatNeedsAnInterleavingIsFoundByTheModelChecker() {
    assertCaught(USE_AFTER_FREE, suiteOf(IGNORES_OTHER_THREADS)::isSafeByModelChecking);
  }
}
