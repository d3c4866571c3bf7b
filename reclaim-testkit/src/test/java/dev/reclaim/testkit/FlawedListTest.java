package dev.reclaim.testkit;

import static dev.reclaim.testkit.Caught.assertCaught;
import static dev.reclaim.testkit.Schemes.HAZARD;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.FlawedList.Flaw;
import dev.reclaim.testkit.OwnershipException.Kind;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The suites, at their ordinary depth, catch broken lists. */
@Tag(SchemeSuite.CHECKED)
@ExtendWith(Watchdog.class)
class FlawedListTest {
  private static MapConformance suite(Flaw flaw) {
    return new MapConformance() {
      @Override
      protected LongMap create(Reclaimer reclaimer, long capacity) {
        return new FlawedList(reclaimer, capacity, flaw);
      }

      @Override
      protected List<Scheme> schemes() {
        return List.of(HAZARD, Schemes.EPOCH);
      }
    };
  }

  private static void pauseAtEachStep(Flaw flaw) {
    suite(flaw).othersProgressWhileOneIsPaused(HAZARD);
  }

  @Test
  void aListThatSkipsValidation() {
    assertCaught(Kind.USE_AFTER_FREE, () -> pauseAtEachStep(Flaw.SKIPS_VALIDATION));
  }

  @Test
  void aDoubleRetire() {
    assertCaught(Kind.DOUBLE_RETIRE, () -> pauseAtEachStep(Flaw.DOUBLE_RETIRE));
  }

  @Test
  void aDescriptorLeakedByTheLoserOfARace() {
    assertCaught(
        "still allocated when pool 'descriptors' was closed",
        () -> pauseAtEachStep(Flaw.LEAKS_DESCRIPTOR_ON_RETRY));
  }

  @Test
  void aDescriptorLeakedWhenAnAllocationFails() {
    assertCaught(
        Kind.LEAK,
        () -> suite(Flaw.LEAKS_DESCRIPTOR_WHEN_FULL).losesNothingWhenAnAllocationFails(HAZARD));
  }

  @Test
  void aLostUpdate() {
    MapConformance suite = suite(Flaw.LOSES_UPDATE);
    assertCaught("Not linearizable", () -> suite.othersProgressWhileOneIsPaused(HAZARD));
    assertCaught("Not linearizable", () -> suite.isLinearizableUnderRandomSchedules(HAZARD));
  }

  @Test
  void aLostUpdateByModelChecking() {
    Race<LongMap> race =
        new Race<>(List.of(), List.of(List.of(MapCalls.put(1)), List.of(MapCalls.put(2))));
    ModelChecker checker = new ModelChecker().add(suite(Flaw.LOSES_UPDATE).subject(HAZARD), race);
    assertCaught("Invalid execution results", () -> checker.check(70));
  }

  @Test
  void aHiddenMonitorByModelChecking() {
    assertCaught(
        "non-blocking",
        () -> suite(Flaw.HIDDEN_MONITOR).modelCheck(List.of(HAZARD, Schemes.EPOCH)));
  }

  @Test
  void aHiddenMonitor() {
    assertCaught("a lock that 'thread 0' holds", () -> pauseAtEachStep(Flaw.HIDDEN_MONITOR));
  }

  @Test
  void aHiddenSemaphore() {
    assertCaught("'thread 1' waits or spins", () -> pauseAtEachStep(Flaw.HIDDEN_SEMAPHORE));
  }

  @Test
  void aHiddenSpinLock() {
    assertCaught("'thread 1' spins", () -> pauseAtEachStep(Flaw.HIDDEN_SPIN_LOCK));
  }
}
