package dev.reclaim.errors;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.Stats;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.Effort;
import dev.reclaim.testkit.SchemeSuite;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Every structure meets a heap that is really full, a stack that really overflows and a system that
 * really refuses memory, in a JVM that is free to crash. The kit injects errors at more places, but
 * cannot see what the JVM itself allocates, loads or links. So nothing here is warmed up.
 */
class RealErrorsTest extends SchemeSuite {
  @TempDir Path directory;

  @Test
  void aFullHeapLosesNothingAndLeaksNothing() throws Exception {
    runChild(Shortage.HEAP, "-Xmx8m", "-XX:TieredStopAtLevel=1");
  }

  /** The interpreter makes every call, so each is a place to overflow. */
  @Test
  void aStackOverflowLeavesRightAnswersAndNoOpenGuard() throws Exception {
    runChild(
        Shortage.STACK,
        "-Xmx64m",
        "-Xint",
        "-Xss512k",
        "-XX:StackReservedPages=0",
        "-XX:MaxJavaStackTraceDepth=24");
  }

  @Test
  @EnabledOnOs(
      value = OS.LINUX,
      architectures = {"amd64", "aarch64"})
  void whenTheSystemRefusesMemoryEveryEntryCanStillBeRemoved() throws Exception {
    runChild(Shortage.NATIVE, "-Xmx64m", "-XX:TieredStopAtLevel=1");
  }

  private void runChild(Shortage shortage, String... flags) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED");
    command.addAll(List.of("-XX:+UseSerialGC", "-XX:ErrorFile=" + directory.resolve("crash.log")));
    command.addAll(List.of(flags));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Child.class.getName()));
    command.addAll(List.of(shortage.name(), String.valueOf(Effort.of(1, schemes().size()))));
    schemes().stream().map(Scheme::name).forEach(command::add);
    Path log = directory.resolve("output.txt");
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    // With an arena each, the JVM's own threads have memory while the test's thread has none.
    builder.environment().put("MALLOC_ARENA_MAX", "64");
    Process child = builder.redirectOutput(log.toFile()).start();
    try {
      boolean ended = child.waitFor(10, TimeUnit.MINUTES);
      assertTrue(ended, "The child hangs:\n" + Files.readString(log));
      assertEquals(0, child.exitValue(), Files.readString(log));
    } finally {
      child.destroyForcibly();
    }
  }

  static final class Child {
    /**
     * Takes the shortage, how many schemes each structure gets, and the schemes to take in turn.
     */
    public static void main(String[] args) {
      Shortage shortage = Shortage.valueOf(args[0]);
      List<String> schemes = List.of(args).subList(2, args.length);
      int schemesEach = Math.min(Integer.parseInt(args[1]), schemes.size());
      int runs = 0;
      int errors = 0;
      for (var structure : Workload.all().entrySet()) {
        for (int i = 0; i < schemesEach; i++) {
          String scheme = schemes.get(runs++ % schemes.size());
          System.out.print(structure.getKey() + " under " + scheme + ": ");
          int met = run(shortage, scheme, structure.getValue());
          System.out.println(met + " errors");
          errors += met;
        }
      }
      check(errors >= runs, "too few errors to show anything: " + errors);
    }

    private static int run(
        Shortage shortage, String scheme, Function<Reclaimer, Workload> factory) {
      try (Reclaimer reclaimer = Reclaimer.create(scheme)) {
        Workload workload = factory.apply(reclaimer);
        int errors = shortage.inflictOn(workload);
        check(reclaimer.stats().openGuards() == 0, "a guard is still open");
        for (int step = 0; step < 1_000; step++) {
          workload.step();
        }
        workload.drain();
        workload.close();
        Stats stats = reclaimer.stats();
        check(workload.wrongAnswers == 0, workload.wrongAnswers + " wrong answers");
        check(stats.bytesMapped() == 0, "memory is kept after the close: " + stats);
        if (shortage != Shortage.STACK) {
          check(workload.sizeError() == 0, "the size is off by " + workload.sizeError());
          check(stats.abandoned() == 0, "nodes have leaked: " + stats);
        }
        return errors;
      }
    }

    private static void check(boolean holds, String fault) {
      if (!holds) {
        throw new AssertionError(fault);
      }
    }
  }
}
