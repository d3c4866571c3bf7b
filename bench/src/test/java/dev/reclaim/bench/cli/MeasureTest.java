package dev.reclaim.bench.cli;

import static dev.reclaim.bench.cli.Cli.BRIEFLY;
import static dev.reclaim.bench.cli.Cli.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.bench.result.Comparison;
import dev.reclaim.bench.result.JsonFormat;
import dev.reclaim.bench.result.Result;
import dev.reclaim.bench.result.Stall;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs real cells, briefly. It asserts what was measured, and never how fast it was. */
class MeasureTest {
  @TempDir Path directory;
  private Path json;

  @BeforeEach
  void nameTheResultFile() {
    json = directory.resolve("my results.json");
  }

  @Test
  void compareWritesEveryOutput() throws IOException {
    Path csv = directory.resolve("a.csv");
    Path html = directory.resolve("a.html");
    Cli cli =
        Cli.run(
            "compare --reclaimer epoch --set cache-size=8 --mix 20:20:50:10 --forks 2"
                + " --jvm-arg -Duser.language=tr --json {} --csv {} --html {}"
                + BRIEFLY,
            json,
            csv,
            html);

    assertContains("Wrote " + html, cli.succeeded().err());
    assertContains("[1/2, about ", cli.err());
    Comparison figures = (Comparison) results().get(0).figures();
    assertEquals(2, figures.spread().forks().size());
    assertTrue(figures.spread().min() > 0);
    assertTrue(figures.bytesPerKey() >= 16);
    assertTrue(figures.latencyNanos().p50() <= figures.latencyNanos().max());
    assertContains("1,bplus-tree,,epoch,cache-size=8,", Files.readString(csv));
    assertContains("<td>epoch cache-size=8</td>", Files.readString(html));
    assertEquals(cli.out(), Cli.run("report {}", json).succeeded().out());
  }

  @Test
  void precisionAddsForksUntilThereIsAnInterval() {
    String line =
        "experiment overhead --reclaimer immediate,epoch --mix 20:20:60 --forks 1 --precision 0.001% --time-limit 1ms --json {}";
    Cli cli = Cli.run(line + BRIEFLY, json).succeeded();

    assertContains("The time limit ended with the ratios within", cli.err());
    assertContains("with updates: the same", cli.out());
    assertEquals(2, results().size());
    assertEquals(2, ((Comparison) results().get(0).figures()).spread().forks().size());
    assertTrue(results().get(0).jvmFlags().contains("-XX:+UseParallelGC"));
    assertEquals(cli.out(), Cli.run("report {}", json).succeeded().out());
  }

  @Test
  void severalSlowReadersStayWithinTheBoundInBytes() {
    String line =
        "stall --structure linked-list --reclaimer hazard --park scan --stalled 2 --stall 50ms --json {}";
    assertContains("Stall in 2 slow scans", Cli.run(line + BRIEFLY, json).succeeded().out());

    Stall stall = (Stall) results().get(0).figures();
    assertTrue(stall.peakUnreclaimedBytes() >= 8 * stall.peakUnreclaimed());
    assertTrue(stall.peakUnreclaimedBytes() <= stall.boundBytes());
    assertEquals(0, stall.finalUnreclaimed());
  }

  @Test
  void aFillReportsTheFasterOfThePeersPriorityQueues() {
    String line = "compare --structure jdk-priority-queue --mix 100:0:0 --forks 1 --json {}";
    Cli.run(line + BRIEFLY + " --jvm-arg=-Xmx64m", json).succeeded();

    Result result = results().get(0);
    assertEquals("gc", result.cell().reclaimer());
    assertNotNull(result.variant());
    assertNull(result.figures().peakUnreclaimed());
    assertTrue(((Comparison) result.figures()).heapBytesPerOp() >= 24, "a pair is an object");
  }

  @Test
  void aPeerThatAllocatesLittleHasAYoungCollectionAllTheSame() throws IOException {
    Path log = directory.resolve("gc.log");
    String line =
        "compare --structure jdk-skip-list --mix 0:0:100 --forks 1 --no-latency"
            + " --jvm-arg=-Xlog:gc:file={}";
    Cli.run(line + BRIEFLY, log).succeeded();

    List<String> pauses =
        Files.readAllLines(log).stream().filter(entry -> entry.contains("Pause")).toList();
    assertContains("Pause Young (Allocation Failure)", pauses.get(0));
  }

  @Test
  void aSharedJvmRunsTheOtherSchemeToo() throws IOException {
    String line =
        "compare --structure stack --reclaimer epoch,throwing-scheme --together --mix 100:0:0"
            + " --forks 1 --classpath {} --json {}";
    Cli cli = Cli.run(line + BRIEFLY, FaultyPlugIns.register(directory), json);

    assertEquals(List.of("epoch"), results().stream().map(one -> one.cell().scheme()).toList());
    assertContains("FAILED stack under epoch (with throwing-scheme)", cli.out());
  }

  @Test
  void repeatedStallsStayWithinTheBoundAndLeaveNoGarbage() {
    String line =
        "stall --structure linked-list --reclaimer epoch,hazard --park update --repeat 2"
            + " --stall 100ms --capacity 2k --json {}";
    Cli cli = Cli.run(line + BRIEFLY, json).succeeded();

    Stall epoch = (Stall) results().get(0).figures();
    Stall hazard = (Stall) results().get(1).figures();
    assertNull(epoch.bound());
    assertTrue(hazard.peakUnreclaimed() <= hazard.bound(), cli.out());
    for (Stall stall : List.of(epoch, hazard)) {
      assertEquals(0, stall.finalUnreclaimed());
      assertEquals(2, stall.stalls().size());
      assertEquals("update", stall.parkedIn());
    }
    assertContains("unreclaimed nodes over time", cli.out());
  }

  @Test
  void aThreadParksInsideAnOperationAndAFullPoolIsAResult() throws IOException {
    String line =
        "stall --structure exhausted --reclaimer epoch --stall 300ms --until-end --mix 50:50:0"
            + (" --jvm-arg=-D" + FaultyPlugIns.STALL_MILLIS + "=300")
            + " --classpath {} --json {}";
    Cli cli = Cli.run(line + BRIEFLY, FaultyPlugIns.register(directory), json).succeeded();

    assertContains("pool exhausted at", cli.out());
    Stall stall = (Stall) results().get(0).figures();
    assertNull(stall.opsPerSecondAfterStall());
    assertEquals(0, stall.finalUnreclaimed());
  }

  @Test
  void aWarmUpWithItsOwnStallLeavesNoTraceInTheResult() {
    String line =
        "stall --structure stack --mix 50:50:0 --reclaimer epoch --warmup 1ms --time 20ms"
            + " --stall 20ms --keys 100 --jvm-arg=-XX:TieredStopAtLevel=1 --json {}";
    Cli.run(line, json).succeeded();

    Stall stall = (Stall) results().get(0).figures();
    assertEquals(1, stall.stalls().size());
    assertTrue(stall.timeline().size() <= 6, "60 ms make at most six points of 10 ms");
    assertEquals(0, stall.finalUnreclaimed());
  }

  private List<Result> results() {
    return JsonFormat.read(json).results();
  }
}
