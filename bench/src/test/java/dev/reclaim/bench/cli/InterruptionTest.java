package dev.reclaim.bench.cli;

import static dev.reclaim.bench.cli.Cli.BRIEFLY;
import static dev.reclaim.bench.cli.Cli.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.bench.result.JsonFormat;
import dev.reclaim.bench.result.Run;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Ends a run whose first cell has finished and whose second, of another kind, hangs. The hanging
 * JVM holds a file lock, so whoever gets that lock knows that the JVM has gone.
 */
@Timeout(120)
class InterruptionTest {
  @TempDir Path directory;
  private Path json;
  private Path log;
  private Path scratch;
  private Process bench;
  private List<ProcessHandle> forks = List.of();

  @BeforeEach
  void runUntilTheSecondCellHangs() throws IOException, InterruptedException {
    json = directory.resolve("results.json");
    log = directory.resolve("log");
    scratch = Files.createDirectory(directory.resolve("scratch"));
    List<String> command =
        Cli.arguments(
            "{} -XX:TieredStopAtLevel=1 -Djava.io.tmpdir={} -cp {} {} compare --classpath {}"
                + " --structure hash-map,hangs --reclaimer epoch --mix 100:0:0 --forks 1"
                + " --timeout 1h"
                + (" --json {} --jvm-arg=-D" + FaultyPlugIns.SIGNALS + "={}" + BRIEFLY),
            Path.of(System.getProperty("java.home"), "bin", "java"),
            scratch,
            System.getProperty("java.class.path"),
            Main.class.getName(),
            FaultyPlugIns.register(directory),
            json,
            directory);
    bench =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    while (!Files.exists(directory.resolve("hanging"))) {
      assertTrue(bench.isAlive(), "The run ended too soon");
      Thread.sleep(10);
    }
    forks = bench.children().toList();
  }

  @AfterEach
  void leaveNoProcess() {
    bench.destroyForcibly();
    forks.forEach(ProcessHandle::destroyForcibly);
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Java cannot send it a signal to be caught")
  void aSignalShowsTheFinishedCellsAndLeavesNothingBehind() throws Exception {
    bench.destroy();

    assertNotEquals(0, bench.waitFor());
    assertTrue(forks.stream().noneMatch(ProcessHandle::isAlive));
    assertContains("Interrupted. Cells finished: 1", Files.readString(log));
    assertContains("Mops/s", Files.readString(log));
    assertFirstCellWasKept();
    try (Stream<Path> left = Files.list(scratch)) {
      assertEquals(List.of(), left.toList());
    }
  }

  @Test
  void evenAKillKeepsTheFinishedCellsAndEndsTheFork() throws Exception {
    bench.destroyForcibly().waitFor();

    try (FileChannel channel = FaultyPlugIns.openLock(directory)) {
      assertNotNull(channel.lock());
    }
    assertFirstCellWasKept();
  }

  private void assertFirstCellWasKept() {
    Run run = JsonFormat.read(json);
    assertEquals(
        List.of("hash-map"), run.results().stream().map(one -> one.cell().structure()).toList());
    assertEquals(List.of(), run.failures());
  }
}
