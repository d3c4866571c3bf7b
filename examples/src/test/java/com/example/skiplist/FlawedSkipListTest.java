package com.example.skiplist;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.example.skiplist.FlawedSkipList.Flaw;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.OrderedMapConformance;
import dev.reclaim.testkit.SchemeSuite;
import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.platform.commons.support.ReflectionSupport;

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
    String report = assertThrows(AssertionError.class, () -> runSuite(flaw, seed)).getMessage();
    List<String> lines = report.lines().toList();
    assertTrue(lines.get(0).matches("(USE_AFTER_FREE|UNCONFIRMED): .*"), report);
    assertTrue(lines.get(1).contains("at com.example.skiplist."), report);
    for (String part : List.of(" filled by thread", "2. thread 1 pauses", "Replay: ")) {
      assertTrue(report.contains(part), report);
    }
    assertTrue(lines.size() <= 35, report);
  }

  /** Runs one test of the suite, as {@code -Dreclaim.seed} would. */
  private static void runSuite(Flaw flaw, int seed) {
    OrderedMapConformance suite =
        new OrderedMapConformance() {
          @Override
          protected OrderedLongMap create(Reclaimer reclaimer, long capacity) {
            return new FlawedSkipList(reclaimer, capacity, flaw);
          }
        };
    Method test =
        ReflectionSupport.findMethod(
                suite.getClass(), "survivesTwoPausesAroundEachWrite", Scheme.class)
            .orElseThrow();
    Scheme hazard =
        Reclaimer.schemes().stream()
            .filter(scheme -> scheme.name().equals("hazard"))
            .findAny()
            .orElseThrow();
    String chosen = System.getProperty("reclaim.seed", "");
    System.setProperty("reclaim.seed", Integer.toString(seed));
    try {
      ReflectionSupport.invokeMethod(test, suite, hazard);
    } finally {
      System.setProperty("reclaim.seed", chosen);
    }
  }
}
