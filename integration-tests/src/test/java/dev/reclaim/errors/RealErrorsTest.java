package dev.reclaim.errors;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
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

  @Test
  @EnabledOnOs(
      value = OS.LINUX,
      architectures = {"amd64", "aarch64"})
  void aPoolAtTheSystemsLimitLeavesRoomForTheJvmAndGivesTheRestBack() throws Exception {
    // With one arena, no thread has address space set aside that the limit would not see.
    runJvm(1, List.of("-Xmx64m", "-Xint"), GreedyChild.class, List.of());
  }

  private void runChild(Shortage shortage, String... flags) throws Exception {
    List<String> arguments = new ArrayList<>();
    arguments.addAll(List.of(shortage.name(), String.valueOf(Effort.of(1, schemes().size()))));
    schemes().stream().map(Scheme::name).forEach(arguments::add);
    // With an arena each, the JVM's own threads have memory while the test's thread has none.
    runJvm(64, List.of(flags), Child.class, arguments);
  }

  private void runJvm(int mallocArenas, List<String> flags, Class<?> main, List<String> arguments)
      throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED");
    command.addAll(List.of("-XX:+UseSerialGC", "-XX:ErrorFile=" + directory.resolve("crash.log")));
    command.addAll(flags);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(arguments);
    Path log = directory.resolve("output.txt");
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("MALLOC_ARENA_MAX", String.valueOf(mallocArenas));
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
  }

  static final class GreedyChild {
    private static final long MIB = 1 << 20;

    public static void main(String[] args) {
      Reclaimer reclaimer = Reclaimer.create("epoch");
      try (AddressSpace space = AddressSpace.leaving(24 * MIB)) {
        try (reclaimer) {
          long leastLeft = growUntilRefused(reclaimer.pool("greedy", 1 << 16, 1000).build(), space);
          check(leastLeft >= MIB, "the JVM was left " + leastLeft + " bytes");
          check(leastLeft <= 4 * MIB, "the pool stopped with " + leastLeft + " bytes left");
        }
        check(space.bytesLeft() >= 20 * MIB, "only " + space.bytesLeft() + " bytes came back");
      }
    }

    private static long growUntilRefused(NodePool pool, AddressSpace space) {
      long leastLeft = Long.MAX_VALUE;
      try (Guard guard = pool.enter()) {
        while (true) {
          guard.allocate(pool);
          leastLeft = Math.min(leastLeft, space.bytesLeft());
        }
      } catch (PoolExhaustedException refusal) {
        return leastLeft;
      }
    }
  }

  private static void check(boolean holds, String fault) {
    if (!holds) {
      throw new AssertionError(fault);
    }
  }
}
