package dev.reclaim.stress.soak;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import java.time.Duration;

/** One brief pass of the soak over every structure, in a JVM that is free to crash. */
class SoakTest extends SchemeSuite {
  @EveryScheme
  void aShiftInProductionModeFindsNoFault(Scheme scheme) throws Exception {
    assertTrue(Soak.runShift(scheme.name(), false, Duration.ZERO, scheme.name().hashCode()) > 0);
  }
}
