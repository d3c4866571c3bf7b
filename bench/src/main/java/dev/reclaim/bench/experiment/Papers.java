package dev.reclaim.bench.experiment;

import static dev.reclaim.bench.experiment.Answers.mix;
import static dev.reclaim.bench.experiment.Answers.oneThread;
import static dev.reclaim.bench.experiment.Answers.ratio;
import static dev.reclaim.bench.experiment.Answers.reclaimer;
import static dev.reclaim.bench.experiment.Answers.structure;

import dev.reclaim.bench.experiment.Experiment.Question;
import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.workload.Mix;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * The experiments of the papers that Reclaim builds on. Their findings are given as ratios of
 * throughput.
 */
final class Papers {
  private static final String INTERNAL = "internal-bst";
  private static final String EXTERNAL = "external-bst";

  private final int cores;

  /** What a large structure's entries are divided by, on a machine with little memory. */
  private final long shrink;

  Papers(int cores, long memoryBytes) {
    this.cores = cores;
    shrink = memoryBytes >= 12L << 30 ? 1 : memoryBytes >= 3L << 30 ? 4 : 16;
  }

  List<Experiment> all() {
    return List.of(
        howleyTrees(), howleyHazard(), bplusTree(), dropTheAnchor(), priorityQueue(), skew());
  }

  private Experiment howleyTrees() {
    Predicate<Cell> small = cell -> cell.keys() < 10_000;
    Predicate<Cell> large = structure(INTERNAL).and(small.negate());
    return new Experiment(
        "howley-trees",
        "Howley's thesis, section 4.1: internal and external search trees against a skip list",
        "The thesis measures C++ sets that never free, on 24 hardware threads, and an AVL tree too. These are maps under epochs, with its three mixes over its least and greatest ranges of keys.",
        howleysWorkloads(
            "--structure internal-bst,external-bst,split-node-bst,jdk-skip-list --reclaimer epoch"),
        List.of(
            new Question(
                "small trees: external over internal",
                "1.05 on average",
                ratio(structure(EXTERNAL).and(small), structure(INTERNAL))),
            new Question(
                "large trees: internal over external",
                "1.34 on average, at most 1.45",
                ratio(large, structure(EXTERNAL))),
            new Question(
                "large trees: internal over the skip list",
                "2 or more",
                ratio(large, structure("jdk-skip-list"))),
            new Question(
                "large trees: internal over split-node",
                "1.8 to 2.2",
                ratio(large, structure("split-node-bst")))));
  }

  private Experiment howleyHazard() {
    Predicate<Cell> fenced = reclaimer("hazard-fenced");
    Predicate<Cell> small = cell -> cell.keys() < 10_000;
    Predicate<Cell> none = reclaimer(Cell.NONE);
    return new Experiment(
        "howley-hazard",
        "Howley's thesis, section 4.2: what hazard pointers cost the internal and external trees",
        "The thesis measures C++ on 24 hardware threads, and its hazard pointers are our hazard-fenced. Like the thesis this compares with never freeing, which loses time to fresh memory, so a ratio can exceed 1.",
        howleysWorkloads(
            "--structure internal-bst,external-bst --reclaimer none,hazard-fenced,hazard"),
        List.of(
            new Question(
                "with hazard pointers: internal over external",
                "above 1 in every workload",
                ratio(structure(INTERNAL).and(fenced), structure(EXTERNAL).and(fenced))),
            new Question(
                "small internal tree, mostly reads: hazard pointers over never freeing",
                "above 1",
                ratio(structure(INTERNAL).and(fenced).and(small).and(mix("9:1:90")), none)),
            new Question(
                "small external tree, only updates: the same",
                "below 1",
                ratio(structure(EXTERNAL).and(fenced).and(small).and(mix("50:50:0")), none)),
            new Question("large trees: the same", null, ratio(fenced.and(small.negate()), none)),
            new Question(
                "all trees: hazard, which has no fence, over never freeing",
                null,
                ratio(reclaimer("hazard"), none))));
  }

  /** The steady sizes of his mixes over ranges of 2,000 and 2,000,000 keys. */
  private List<String> howleysWorkloads(String cells) {
    List<String> lines = new ArrayList<>();
    for (long range : List.of(2000L, 2_000_000 / shrink)) {
      for (String shares : List.of("50:50:0", "20:10:70", "9:1:90")) {
        Mix mix = Mix.parse(shares);
        long keys = range * mix.insert() / (mix.insert() + mix.remove());
        lines.add(cells + " --keys " + keys + " --mix " + mix + common(Integer.toString(cores)));
      }
    }
    return lines;
  }

  private Experiment bplusTree() {
    Predicate<Cell> ours = structure("bplus-tree");
    Predicate<Cell> locked = structure("lock-coupling-tree");
    return new Experiment(
        "braginsky-bplus-tree",
        "Braginsky's thesis, section 3.5: the lock-free B+tree against one with lock coupling",
        "The thesis measures C on 32 hardware threads, with nodes of 8 KiB. Both trees here have smaller nodes, and the rival takes exclusive locks above a leaf only to split or join.",
        List.of(
            "--structure bplus-tree,lock-coupling-tree --reclaimer epoch --keys 10k,100k,"
                + 1_000_000 / shrink
                + " --mix 20:20:60"
                + common("1," + cores)),
        List.of(
            new Question(
                "one thread: lock-free over lock coupling",
                "below 1",
                ratio(ours.and(oneThread()), locked)),
            new Question(
                "all cores, the smallest tree: the same",
                "above 1, with many threads",
                ratio(ours.and(oneThread().negate()).and(cell -> cell.keys() <= 10_000), locked)),
            new Question(
                "all cores, larger trees: the same",
                "less as the tree grows",
                ratio(ours.and(oneThread().negate()).and(cell -> cell.keys() > 10_000), locked))));
  }

  private Experiment dropTheAnchor() {
    Predicate<Cell> hers = cell -> cell.keys() > 1000;
    Predicate<Cell> mixed = mix("20:20:60");
    Predicate<Cell> fenced = reclaimer("hazard-fenced");
    String cells =
        "--structure linked-list --reclaimer epoch,hazard-fenced,hazard,anchor --set anchor-distance=2,10,100";
    return new Experiment(
        "braginsky-anchor",
        "Braginsky's thesis, section 4.5: Drop the Anchor against hazard pointers, on a list",
        "The thesis measures C on up to 40 threads and a list of 100k keys. Its hazard pointers are our hazard-fenced, and epoch stands for its unsafe delayed reclamation. A list of 1k keys is added, where no cache miss hides a fence.",
        List.of(
            cells + " --keys 100k --mix 20:20:60,0:0:100" + common(Integer.toString(cores)),
            cells + " --keys 1k --mix 20:20:60" + common(Integer.toString(cores))),
        List.of(
            new Question(
                "an anchor every 2 nodes over hazard pointers",
                "2.5 to 3.5",
                ratio(anchor(2).and(hers).and(mixed), fenced)),
            new Question(
                "every 100 nodes: the same",
                "4 to 5.5",
                ratio(anchor(100).and(hers).and(mixed), fenced)),
            new Question(
                "only searches, every 2 to 100 nodes: the same",
                "5 on average",
                ratio(reclaimer("anchor").and(hers).and(mixed.negate()), fenced)),
            new Question(
                "every 100 nodes over delayed reclamation",
                "0.91 to 0.93",
                ratio(anchor(100).and(hers), reclaimer("epoch"))),
            new Question(
                "hazard pointers over delayed reclamation",
                "0.15 to 0.2",
                ratio(fenced.and(hers), reclaimer("epoch"))),
            new Question(
                "1k keys, every 100 nodes over hazard pointers",
                null,
                ratio(anchor(100).and(hers.negate()), fenced))));
  }

  private static Predicate<Cell> anchor(long distance) {
    return cell -> Objects.equals(cell.settings().get("anchor-distance"), distance);
  }

  private Experiment priorityQueue() {
    Predicate<Cell> ours = structure("priority-queue");
    Predicate<Cell> skipList = structure("jdk-skip-list-priority-queue");
    Predicate<Cell> heap = structure("jdk-blocking-priority-queue");
    return new Experiment(
        "braginsky-priority-queue",
        "Braginsky's thesis, section 5.5: the chunk-based priority queue against a skip list and a heap",
        "The thesis measures C++ on 32 cores, against Linden and Jonsson's skip list and against Mounds. The JDK's skip list and its locked heap stand for those. Inserts fill an empty queue, and deletions empty a smaller one than its 10M entries.",
        List.of(
            "--structure priority-queue,jdk-skip-list-priority-queue,jdk-blocking-priority-queue --reclaimer epoch --keys "
                + 1_000_000 / shrink
                + " --mix 50:50:0,0:100:0,100:0:0"
                + common(Integer.toString(cores))),
        List.of(
            new Question(
                "mixed: chunks over the skip list",
                "1.5 to 2",
                ratio(ours.and(mix("50:50:0")), skipList)),
            new Question(
                "mixed: chunks over the heap",
                "3, with many threads",
                ratio(ours.and(mix("50:50:0")), heap)),
            new Question(
                "only deletions: chunks over the skip list",
                "up to 4",
                ratio(ours.and(mix("0:100:0")), skipList)),
            new Question(
                "only deletions: chunks over the heap",
                "up to 10",
                ratio(ours.and(mix("0:100:0")), heap)),
            new Question(
                "only inserts: chunks over the skip list",
                "above 1",
                ratio(ours.and(mix("100:0:0")), skipList)),
            new Question(
                "only inserts: chunks over the heap",
                "about 0.33, with many threads",
                ratio(ours.and(mix("100:0:0")), heap))));
  }

  private Experiment skew() {
    Predicate<Cell> skewed = structure("splay-bst").and(cell -> "zipf".equals(cell.distribution()));
    return new Experiment(
        "sueki-skew",
        "Sueki's thesis: a self-adjusting tree under skewed access",
        "The thesis measures nothing, and expects a gain when a few keys take most accesses. One core is left to the thread that restructures the tree.",
        List.of(
            "--structure splay-bst,internal-bst --reclaimer epoch --keys 100k --mix 0:0:100,9:1:90 --distribution zipf,uniform --warmup 3s"
                + common(Integer.toString(Math.max(1, cores - 1)))),
        List.of(
            new Question(
                "Zipf, only gets: self-adjusting over internal",
                "expected above 1",
                ratio(skewed.and(mix("0:0:100")), structure(INTERNAL))),
            new Question(
                "Zipf, a tenth updates: the same",
                "expected above 1",
                ratio(skewed.and(mix("9:1:90")), structure(INTERNAL))),
            new Question(
                "uniform: the same",
                null,
                ratio(structure("splay-bst").and(skewed.negate()), structure(INTERNAL)))));
  }

  private static String common(String threads) {
    return " --threads " + threads + " --forks 3 --no-latency";
  }
}
