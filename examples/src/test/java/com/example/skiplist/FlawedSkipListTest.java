package com.example.skiplist;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.example.skiplist.FlawedSkipList.Flaw;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.OrderedMapConformance;
import dev.reclaim.testkit.SchemeSuite;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The suite's controlled schedules, at their default depth, catch both flaws on every seed. */
@Tag(SchemeSuite.CHECKED)
class FlawedSkipListTest {
  static Stream<Arguments> flawsAndSeeds() {
    return Stream.of(Flaw.values())
        .flatMap(flaw -> IntStream.rangeClosed(1, 10).mapToObj(seed -> Arguments.of(flaw, seed)));
  }

  @ParameterizedTest
  @MethodSource("flawsAndSeeds")
  void isCaught(Flaw flaw, int seed) {
    String report = assertThrows(AssertionError.class, () -> suite(flaw).run(seed)).getMessage();
    List<String> lines = report.lines().toList();
    assertTrue(lines.get(0).matches("(USE_AFTER_FREE|UNCONFIRMED): .*"), report);
    assertTrue(lines.get(1).contains("at com.example.skiplist."), report);
    assertTrue(report.contains("2. thread 1 pauses"), report);
  }

  private static Suite suite(Flaw flaw) {
    return new Suite() {
      @Override
      protected OrderedLongMap create(Reclaimer reclaimer, long capacity) {
        return new FlawedSkipList(reclaimer, capacity, flaw);
      }
    };
  }

  private abstract static class Suite extends OrderedMapConformance {
    void run(long seed) {
      Scheme hazard =
          Reclaimer.schemes().stream()
              .filter(scheme -> scheme.name().equals("hazard"))
              .findAny()
              .orElseThrow();
      pauseAroundWrites(hazard, seed);
    }
  }
}
