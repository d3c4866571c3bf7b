package dev.reclaim.testkit;

import static dev.reclaim.testkit.Caught.assertCaught;
import static dev.reclaim.testkit.OwnershipException.Kind.DATA_RACE;
import static dev.reclaim.testkit.OwnershipException.Kind.OUT_OF_BOUNDS;
import static dev.reclaim.testkit.OwnershipException.Kind.USE_AFTER_FREE;
import static dev.reclaim.testkit.Schemes.EPOCH;
import static dev.reclaim.testkit.Schemes.HAZARD;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.FlawedCell.Flaw;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The suites catch each way to mishandle bytes, through {@code Memory} and through buffers. */
@Tag(SchemeSuite.CHECKED)
@ExtendWith(Watchdog.class)
class FlawedCellTest {
  private static final Call<ByteCell> GET = new Call<>("get()", FlawedCellTest::hex);

  private static String hex(ByteCell cell) {
    return HexFormat.of().formatHex(cell.get());
  }

  private static Call<ByteCell> set(int filler) {
    byte[] value = new byte[ByteCell.LENGTH];
    Arrays.fill(value, (byte) filler);
    return new Call<>(
        "set(" + filler + ")",
        cell -> {
          cell.set(value);
          return "done";
        });
  }

  private static StructureConformance<ByteCell> suite(Flaw flaw, boolean throughBuffers) {
    return new StructureConformance<>() {
      @Override
      protected ByteCell create(Reclaimer reclaimer, long capacity) {
        return new FlawedCell(reclaimer, flaw, throughBuffers);
      }

      @Override
      protected ByteCell model() {
        return new ByteCell() {
          private byte[] held = new byte[LENGTH];

          @Override
          public void set(byte[] value) {
            held = value;
          }

          @Override
          public byte[] get() {
            return held;
          }
        };
      }

      @Override
      protected Object contents(ByteCell cell) {
        return hex(cell);
      }

      @Override
      protected List<Call<ByteCell>> randomCalls(Random random, int count) {
        return Stream.generate(() -> random.nextBoolean() ? GET : set(random.nextInt(100)))
            .limit(count)
            .toList();
      }
    };
  }

  private static Race<ByteCell> getAgainstSet() {
    return new Race<>(List.of(), List.of(List.of(GET), List.of(set(1))));
  }

  private static void getAgainstSet(Flaw flaw, Scheme scheme) {
    Progress.pauseAtEachStep(suite(flaw, false).subject(scheme), getAgainstSet());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCellWithoutAFlawPasses(boolean throughBuffers) {
    suite(Flaw.NONE, throughBuffers).keepsOwnershipRules(HAZARD);
    suite(Flaw.NONE, throughBuffers).othersProgressWhileOneIsPaused(HAZARD);
  }

  @Test
  void aBufferOrItsCopyThatOutlivesItsGuard() {
    for (Flaw flaw : List.of(Flaw.READS_BUFFER_AFTER_CLOSE, Flaw.READS_COPY_AFTER_CLOSE)) {
      assertCaught(
          "UNPROTECTED: read through a buffer with no guard open",
          () -> suite(flaw, true).keepsOwnershipRules(EPOCH));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void writesThatReadersCanSeeHalfDone(boolean throughBuffers) {
    for (Flaw flaw : List.of(Flaw.FILLS_AFTER_PUBLISHING, Flaw.OVERWRITES_IN_PLACE)) {
      assertCaught(
          DATA_RACE, () -> suite(flaw, throughBuffers).othersProgressWhileOneIsPaused(EPOCH));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void writesOutsideALiveNode(boolean throughBuffers) {
    assertCaught(
        OUT_OF_BOUNDS,
        () -> suite(Flaw.WRITES_PAST_THE_END, throughBuffers).keepsOwnershipRules(EPOCH));
    assertCaught(
        USE_AFTER_FREE,
        () -> suite(Flaw.WIPES_A_FREED_NODE, throughBuffers).keepsOwnershipRules(HAZARD));
  }

  @Test
  void aMissingAcquireOrRelease() {
    for (Scheme scheme : List.of(EPOCH, HAZARD)) {
      getAgainstSet(Flaw.NONE, scheme);
      assertCaught(DATA_RACE, () -> getAgainstSet(Flaw.NO_ACQUIRE, scheme));
      assertCaught(DATA_RACE, () -> getAgainstSet(Flaw.NO_RELEASE, scheme));
    }
  }

  @Test
  void aRaceThroughABufferByModelChecking() {
    Subject<ByteCell> flawed = suite(Flaw.OVERWRITES_IN_PLACE, true).subject(HAZARD);
    assertCaught(DATA_RACE, () -> new ModelChecker().add(flawed, getAgainstSet()).check(70));
  }
}
