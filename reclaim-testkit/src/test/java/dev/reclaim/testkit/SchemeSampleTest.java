package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SchemeSampleTest {
  private final List<Scheme> all = Reclaimer.schemes();
  private final SchemeSample sample = new SchemeSample(Suite.class, List.of("hazard"));

  @Tag(SchemeSuite.DEEP)
  private abstract static class Suite {
    @EveryScheme
    void first() {}

    @EveryScheme
    void second() {}

    @EveryScheme
    void third() {}

    @EveryScheme
    @Tag(SchemeSuite.CHECKED)
    void aloneInItsMode() {}

    @EveryScheme
    @Tag(SchemeSample.EVERY_PAIR)
    void brief() {}

    @Test
    void takesNoScheme() {}
  }

  @Test
  void deepTestsShareTheSchemesAndAllTakeTheNamedOne() throws NoSuchMethodException {
    Set<Scheme> covered = new HashSet<>();
    int runs = 0;
    for (String test : List.of("first", "second", "third")) {
      List<Scheme> chosen = choose(test);
      assertTrue(chosen.stream().anyMatch(scheme -> scheme.name().equals("hazard")), test);
      covered.addAll(chosen);
      runs += chosen.size() - 1;
    }
    assertEquals(Set.copyOf(all), covered);
    assertEquals(all.size() - 1, runs, "runs under the other schemes");
  }

  @Test
  void eachModeCoversEveryScheme() throws NoSuchMethodException {
    assertEquals(Set.copyOf(all), Set.copyOf(choose("aloneInItsMode")));
  }

  @Test
  void aBriefTestTakesEveryScheme() throws NoSuchMethodException {
    assertEquals(all, choose("brief"));
  }

  private List<Scheme> choose(String name) throws NoSuchMethodException {
    Method test = Suite.class.getDeclaredMethod(name);
    return sample.choose(test, all);
  }
}
