package dev.reclaim.testkit.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.testkit.OwnershipException;
import dev.reclaim.testkit.Stepper;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** How checked mode starts in a JVM of its own, with the race detector on, off or impossible. */
class StartUpTest {
  /** Hands a word to a thread and back in a method that predates the agent, and then races. */
  static final class Program {
    public static void main(String[] args) throws InterruptedException {
      try (Reclaimer reclaimer = Reclaimer.create("epoch")) {
        NodePool pool = reclaimer.pool("nodes", 8, 1).build();
        long word = pool.newRoot(8);
        try (Guard guard = pool.enter()) {
          Memory.setPlain(word, 1);
          Thread child = new Thread(() -> increment(pool, word));
          child.start();
          child.join();
          System.out.print("handed back " + Memory.getPlain(word) + ", ");
        }
        try (Stepper first = new Stepper("first", () -> increment(pool, word));
            Stepper second = new Stepper("second", () -> increment(pool, word))) {
          first.advance(2);
          second.finish();
          first.finish();
          System.out.print("no report");
        } catch (AssertionError e) {
          System.out.print(((OwnershipException) e.getCause()).kind());
        }
      }
    }

    private static void increment(NodePool pool, long word) {
      try (Guard guard = pool.enter()) {
        Memory.setPlain(word, Memory.getPlain(word) + 1);
      }
    }
  }

  private static void assertPrints(String flag, String... parts) throws IOException {
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:TieredStopAtLevel=1",
                "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                "-Dreclaim.checked=true",
                flag,
                "-cp",
                System.getProperty("java.class.path"),
                Program.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(jvm.getInputStream().readAllBytes(), UTF_8);
    for (String part : parts) {
      assertTrue(output.contains(part), () -> "no '" + part + "' in " + output);
    }
  }

  @Test
  void reportsTheRaceAndNotTheHandOver() throws IOException {
    assertPrints("-Dreclaim.races=true", "handed back 2, DATA_RACE");
  }

  @Test
  void aPropertyTurnsTheDetectorOff() throws IOException {
    assertPrints("-Dreclaim.races=false", "handed back 2, no report");
  }

  @Test
  void aMistypedPropertyIsRefused() throws IOException {
    assertPrints("-Dreclaim.races=off", "-Dreclaim.races must be true or false, not 'off'");
  }

  @Test
  void warnsAndGoesOnWhereNoAgentCanAttach() throws IOException {
    assertPrints("-XX:+DisableAttachMechanism", "cannot attach", "handed back 2, no report");
  }
}
