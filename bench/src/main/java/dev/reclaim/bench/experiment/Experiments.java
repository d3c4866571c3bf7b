package dev.reclaim.bench.experiment;

import static dev.reclaim.bench.experiment.Answers.mean;
import static dev.reclaim.bench.experiment.Answers.oneThread;
import static dev.reclaim.bench.experiment.Answers.quotient;
import static dev.reclaim.bench.experiment.Answers.ratio;
import static dev.reclaim.bench.experiment.Answers.reclaimer;
import static dev.reclaim.bench.experiment.Answers.structure;

import dev.reclaim.bench.experiment.Experiment.Question;
import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.result.Comparison;
import dev.reclaim.bench.result.Machine;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Every experiment: the papers', and the studies of Reclaim's own mechanisms. */
public final class Experiments {
  private Experiments() {}

  /** Returns them, scaled to this machine. */
  public static List<Experiment> all() {
    List<Experiment> all =
        new ArrayList<>(
            new Papers(Runtime.getRuntime().availableProcessors(), Machine.physicalMemory()).all());
    all.addAll(List.of(overhead(), guard(), blocks(), hashMemory()));
    return all;
  }

  /**
   * Finds one by its name.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Experiment named(String name) {
    String names = all().stream().map(Experiment::name).collect(Collectors.joining(", "));
    String fault = name.isEmpty() ? "Name an experiment" : "Unknown experiment '" + name + "'";
    return all().stream()
        .filter(experiment -> experiment.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException(fault + "; choose from " + names));
  }

  private static Experiment overhead() {
    Predicate<Cell> baseline = reclaimer(Cell.IMMEDIATE);
    Predicate<Cell> schemes = Cell::reclaims;
    return new Experiment(
        "overhead",
        "what each scheme's protection and reclamation cost, on one thread and a small tree",
        null,
        List.of(
            "--structure external-bst --keys 1k --threads 1 --mix 0:0:100,20:20:60 --no-latency"),
        List.of(
            new Question(
                "only gets: the schemes over the baseline",
                null,
                ratio(schemes.and(Cell::onlyReads), baseline)),
            new Question(
                "with updates: the same",
                null,
                ratio(schemes.and(cell -> !cell.onlyReads()), baseline))));
  }

  private static Experiment guard() {
    List<Question> questions = new ArrayList<>();
    Map<String, Predicate<Cell>> ours = new LinkedHashMap<>();
    ours.put("an epoch guard", reclaimer("epoch"));
    ours.put("a hazard guard", reclaimer("hazard"));
    ours.put("a Guarded", structure("guarded"));
    Predicate<Cell> count = structure("atomic-count");
    ours.forEach(
        (name, cells) -> {
          questions.add(
              new Question(
                  "one thread: time of " + name + " over a count's",
                  null,
                  ratio(count.and(oneThread()), cells)));
          questions.add(
              new Question(
                  "two threads: throughput of " + name + " over a count's",
                  null,
                  ratio(cells.and(oneThread().negate()), count)));
          questions.add(
              new Question(
                  "heap bytes that " + name + " allocates",
                  null,
                  mean(cells, Comparison::heapBytesPerOp)));
        });
    return new Experiment(
        "guard",
        "keeping one resource alive for a read: guards, Guarded, a reference count and a read lock",
        null,
        List.of(
            "--structure guard,guarded,atomic-count,stamped-lock --reclaimer epoch,hazard --threads 1,2 --no-latency"),
        questions);
  }

  private static Experiment blocks() {
    Predicate<Cell> blocks =
        structure("block-pool").and(cell -> "uniform".equals(cell.distribution()));
    Predicate<Cell> mixed = cell -> String.valueOf(cell.valueBytes()).contains("-");
    Predicate<Cell> shifted = cell -> "shifted".equals(cell.distribution());
    String common = " --reclaimer hazard --no-latency";
    return new Experiment(
        "blocks",
        "allocating and retiring blocks, against a pool of nodes and Netty's allocator, which it fetches",
        null,
        List.of(
            "--structure block-pool,node-pool,netty-allocator --keys 10k --value-bytes 128,64-64Ki"
                + common,
            "--structure block-pool --keys 500k --value-bytes 64-1Ki --distribution shifted"
                + common),
        List.of(
            new Question(
                "one length: time of a block over a node's",
                null,
                ratio(structure("node-pool").and(mixed.negate()), blocks)),
            new Question(
                "mixed lengths: the same", null, ratio(structure("node-pool").and(mixed), blocks)),
            new Question(
                "one length: throughput of blocks over Netty's",
                null,
                ratio(blocks.and(mixed.negate()), structure("netty-allocator"))),
            new Question(
                "mixed lengths: the same",
                null,
                ratio(blocks.and(mixed), structure("netty-allocator"))),
            new Question(
                "mixed lengths: bytes taken for each byte asked for",
                null,
                mean(
                    blocks.and(mixed),
                    figures -> quotient(figures.bytesPerKey(), figures.payloadBytesPerKey()))),
            new Question(
                "after a shift to large blocks and back: resident bytes for each live byte",
                null,
                mean(
                    shifted,
                    figures ->
                        quotient(figures.residentBytesPerKey(), figures.payloadBytesPerKey())))));
  }

  private static Experiment hashMemory() {
    Predicate<Cell> all = cell -> true;
    return new Experiment(
        "hash-memory",
        "the hash map's bytes an entry, averaged over one doubling of its size",
        null,
        List.of(
            "--structure hash-map --reclaimer hazard --keys 1050k,1150k,1250k,1350k,1450k,1550k,1650k,1750k,1850k,1950k --distribution sparse --forks 1 --warmup 0 --time 300ms --no-latency"),
        List.of(
            new Question("bytes an entry", null, mean(all, Comparison::bytesPerKey)),
            new Question(
                "resident bytes an entry", null, mean(all, Comparison::residentBytesPerKey))));
  }
}
