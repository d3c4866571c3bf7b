package dev.reclaim.scenarios;

import static dev.reclaim.scenarios.ChildJvm.NATIVE;
import static dev.reclaim.scenarios.ChildJvm.OPENS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.reclaim.Reclaimer;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What users see in JVMs that lack something. Each child prints one line and no warning. */
class EnvironmentTest {
  private static final String FALLBACK = "{asymmetric-fence=0} pending 0";
  private static final String NO_FILTER = "this kernel cannot filter system calls";

  @Test
  void aMissingFlagIsNamedInOneSentence() throws Exception {
    assertEquals(
        "Start the JVM with --add-opens java.base/jdk.internal.misc=ALL-UNNAMED, which Reclaim"
            + " needs for off-heap memory.",
        run(entry -> true, NATIVE));
  }

  @Test
  void hazardFallsBackWithoutJna() throws Exception {
    assertEquals(FALLBACK, run(entry -> !entry.contains("jna-"), OPENS));
  }

  @Test
  void hazardFallsBackWhereTheNativeCallCannotBeMade() throws Exception {
    assertEquals(
        FALLBACK, run(entry -> true, OPENS, NATIVE, "-Djna.nosys=true", "-Djna.noclasspath=true"));
  }

  @Test
  @EnabledOnOs(
      value = OS.LINUX,
      architectures = {"amd64", "aarch64"})
  void hazardFallsBackWhereTheKernelRefusesTheCall() throws Exception {
    String output = run(entry -> true, OPENS, NATIVE, "-Drefuse=true");
    assumeFalse(output.equals(NO_FILTER), NO_FILTER);
    assertEquals(FALLBACK, output);
  }

  @Test
  void aRuntimeWithoutTheFlightRecorderWorks() throws Exception {
    assertEquals(
        FALLBACK, run(entry -> true, OPENS, "--limit-modules=java.base", "-Dos.name=Other"));
  }

  private static String run(Predicate<String> keep, String... flags) throws Exception {
    return ChildJvm.run(Child.class, keep, flags);
  }

  static final class Child {
    public static void main(String[] args) {
      if (Boolean.getBoolean("refuse") && !Seccomp.refuseMembarrier()) {
        System.out.println(NO_FILTER);
        return;
      }
      try (Cell cell = new Cell(Reclaimer.create("hazard"), 100)) {
        cell.churn();
        cell.reclaimer.flush();
        System.out.println(cell.reclaimer.stats().counters() + " pending " + cell.pending());
      } catch (IllegalStateException e) {
        System.out.println(e.getMessage());
      }
    }
  }
}
