package dev.reclaim.bench.cli;

import static dev.reclaim.bench.cli.Cli.BRIEFLY;
import static dev.reclaim.bench.cli.Cli.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.bench.result.Failure;
import dev.reclaim.bench.result.JsonFormat;
import dev.reclaim.bench.result.Run;
import dev.reclaim.bench.spi.StructureProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlugInTest {
  /** The structure that the manual's example leaves to its reader. */
  private static final String MY_QUEUE =
      """
      package com.example;

      import dev.reclaim.collection.LongQueue;
      import java.util.function.LongConsumer;

      class MyQueue implements LongQueue {
        final LongQueue queue;

        MyQueue(dev.reclaim.Reclaimer reclaimer, long capacity) {
          queue = dev.reclaim.structures.Structures.queue(reclaimer, capacity);
        }

        public void push(long value) { queue.push(value); }
        public boolean pop(LongConsumer sink) { return queue.pop(sink); }
        public boolean peek(LongConsumer sink) { return queue.peek(sink); }
        public void close() { queue.close(); }
      }
      """;

  @TempDir Path directory;

  @Test
  void theManualsExampleIsListedAndMeasured() throws IOException {
    Path jar = buildExample();

    assertContains("\n  my-queue ", Cli.run("list --classpath {}", jar).succeeded().out());
    String line = "stall --classpath {} --structure my-queue --reclaimer eras --stall 20ms";
    assertContains("my-queue   eras", Cli.run(line + BRIEFLY, jar).succeeded().out());
  }

  @Test
  void aFaultyStructureFailsItsOwnCellOnly() throws IOException {
    Path json = directory.resolve("results.json");
    String line =
        "compare --classpath {} --structure throws,loses,dies,queue --reclaimer epoch --forks 1"
            + " --mix 50:50:0 --json {}";
    Cli cli = Cli.run(line + BRIEFLY, FaultyPlugIns.register(directory), json);

    assertEquals(1, cli.status());
    Run run = JsonFormat.read(json);
    assertEquals(
        List.of("queue"), run.results().stream().map(one -> one.cell().structure()).toList());
    List<String> errors = run.failures().stream().map(Failure::error).toList();
    assertContains("IllegalStateException: on purpose at ", errors.get(0));
    assertContains("WRONG CONTENTS", errors.get(1));
    assertEquals("The JVM ended with status 7", errors.get(2));
    assertContains("FAILED loses under epoch", cli.out());
  }

  @Test
  void aHangingCellIsEndedAndTheNextOneStarts() throws IOException {
    String line =
        "compare --classpath {} --structure hangs --reclaimer epoch,hazard --timeout 700ms"
            + " --jvm-arg=-D"
            + FaultyPlugIns.SIGNALS
            + "={}";
    Cli cli = Cli.run(line + BRIEFLY, FaultyPlugIns.register(directory), directory);

    assertEquals(1, cli.status());
    assertEquals(2, cli.out().lines().filter(one -> one.contains("it hangs")).count(), cli.out());
    assertEquals(0, ProcessHandle.current().children().count());
  }

  @Test
  void aProviderThatCannotBeListedIsSkippedWithAWarning() throws IOException {
    FaultyPlugIns.offer(
        directory,
        StructureProvider.class,
        "com.example.Absent",
        FaultyPlugIns.ThrowingProvider.class.getName(),
        FaultyPlugIns.Impostor.class.getName(),
        FaultyPlugIns.class.getName());
    Cli cli = Cli.run("list --classpath {}", directory).succeeded();

    List<String> warnings = cli.err().lines().toList();
    assertEquals(3, warnings.size(), cli.err());
    assertContains("com.example.Absent", warnings.get(0));
    assertContains("no structures", warnings.get(1));
    assertContains("'Stack': that name is taken", warnings.get(2));
    assertContains("\n  loses ", cli.out());
  }

  private Path buildExample() throws IOException {
    String manual = Files.readString(Path.of("../docs/benchmarks.md"));
    Matcher example = Pattern.compile("(?s)```java(.*?)```").matcher(manual);
    assertTrue(example.find());
    Path classes = directory.resolve("classes");
    Path jar = directory.resolve("my plug-in.jar");
    FaultyPlugIns.offer(classes, StructureProvider.class, "com.example.MyStructures");
    runTool(
        "javac",
        "-proc:none -cp {} -d {} {} {}",
        System.getProperty("java.class.path"),
        classes,
        Files.writeString(directory.resolve("MyStructures.java"), example.group(1)),
        Files.writeString(directory.resolve("MyQueue.java"), MY_QUEUE));
    runTool("jar", "-cf {} -C {} .", jar, classes);
    return jar;
  }

  private static void runTool(String name, String line, Object... values) {
    String[] arguments = Cli.arguments(line, values).toArray(String[]::new);
    assertEquals(
        0, ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments));
  }
}
