package dev.reclaim.bench.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.bench.catalog.HeavyPeer;
import dev.reclaim.bench.experiment.Experiment;
import dev.reclaim.bench.experiment.Experiments;
import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.result.Comparison;
import dev.reclaim.bench.result.Figures;
import dev.reclaim.bench.result.Findings;
import dev.reclaim.bench.result.Result;
import dev.reclaim.bench.run.Task;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ChoiceOfCellsTest {
  private final PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
  private final Main main = new Main(List.of(), nowhere, nowhere);

  @Test
  void listShowsEveryPublishedName() {
    String names =
        """
        none epoch hazard hazard-fenced pass-the-buck anchor eras linked-list external-bst
        internal-bst split-node-bst splay-bst chunked-list bplus-tree hash-map stack queue
        priority-queue jdk-skip-list jdk-hash-map jctools-hash-map jdk-queue jdk-priority-queue
        anchor-distance
        """;
    Cli list = Cli.run("LIST").succeeded();
    for (String name : names.split("\\s+")) {
      Cli.assertContains("\n  " + name + " ", list.out());
    }
    assertEquals("", list.err());
  }

  @Test
  void namesIgnoreCaseAndAPeerRunsOnce() {
    assertEquals(
        List.of("stack epoch", "stack hazard", "jdk-queue gc"),
        cells("compare --structure STACK,jdk-Queue,stack --reclaimer Epoch,hazard --mix 50:50:0"));
  }

  @Test
  void aSweepVariesTheReclaimersThatHaveTheSetting() {
    assertEquals(
        List.of(
            "bplus-tree epoch cache-size=1000",
            "bplus-tree anchor anchor-distance=2",
            "bplus-tree anchor anchor-distance=10"),
        cells(
            "compare --reclaimer epoch,anchor --set anchor-distance=2,10"
                + " --set epoch.cache-size=1k"));
  }

  @Test
  void togetherAddsASharedJvmForEachReclaimer() {
    assertEquals(
        List.of(
            "bplus-tree epoch",
            "bplus-tree epoch (with eras)",
            "bplus-tree eras",
            "bplus-tree eras (with epoch)"),
        cells("compare --reclaimer epoch,eras --together"));
  }

  @Test
  void theBaselineRunsOnlyWhereItIsSafe() {
    assertEquals(
        List.of("1 20:20:60", "1 0:0:100", "2 0:0:100"),
        main.tasks("compare --threads 1,2 --mix 20:20:60,0:0:100").stream()
            .map(Task::cell)
            .filter(cell -> cell.reclaimer().equals(Cell.IMMEDIATE))
            .map(cell -> cell.threads() + " " + cell.mix())
            .toList());
  }

  @Test
  void allStructuresNeedNothingFetched() {
    List<String> cells = cells("compare --structure all --reclaimer epoch");
    assertTrue(cells.contains("lock-coupling-tree gc"));
    HeavyPeer.ALL.forEach(peer -> assertFalse(cells.contains(peer.name() + " gc")));
  }

  @Test
  void lengthsMakeCellsOfByteMapsOnly() {
    assertEquals(
        List.of("jdk-hash-map gc", "jdk-bytes-hash-map gc", "jdk-bytes-hash-map gc"),
        cells("compare --structure jdk-hash-map,jdk-bytes-hash-map --value-bytes 8-1k,4KiB"));
  }

  @Test
  void everyQuestionOfEveryExperimentHasCellsThatAnswerIt() {
    Figures figures = new Comparison(1, null, 1L, 1L, 1.0, 1.0, 1.0, 1.0, 1L, null, Map.of());
    for (Experiment experiment : Experiments.all()) {
      List<Result> results =
          experiment.lines().stream()
              .flatMap(line -> main.tasks("compare " + line).stream())
              .map(task -> new Result(task.cell(), null, List.of(), null, figures))
              .toList();
      for (Findings.Answer answer : experiment.findings(results).answers()) {
        assertTrue(answer.here().startsWith("1.0"), experiment.name() + ": " + answer);
      }
    }
  }

  @Test
  void theDefaultRunLeadsWithTheTreeAndEndsWithAStall() {
    List<Task> tour = main.tour();
    assertEquals("bplus-tree", tour.get(0).cell().structure());
    Task last = tour.get(tour.size() - 1);
    assertInstanceOf(Protocol.Stalls.class, last.variants().get(0).protocol());
  }

  private List<String> cells(String line) {
    return main.tasks(line).stream()
        .map(task -> task.cell().structure() + " " + task.cell().scheme())
        .toList();
  }
}
