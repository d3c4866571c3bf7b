package dev.reclaim.bench.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.run.Task;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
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
