package dev.reclaim.bench.run;

import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.result.Figures;
import dev.reclaim.bench.result.Machine;
import dev.reclaim.bench.result.Ratio;
import dev.reclaim.bench.result.Result;
import dev.reclaim.bench.workload.CellFailure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;

/**
 * Compares the cells of a group, one set of JVMs after another. Each JVM compiles the code and lays
 * out its memory a little differently, so it takes several sets to tell how far a ratio can be
 * trusted.
 */
final class Contest {
  /** With more JVMs in a heat, a round would outlast the drift that it is meant to cancel. */
  private static final int MAX_HEAT = 20;

  private final Launcher launcher;
  private final Protocol.Compare protocol;
  private final BiConsumer<Task, CellFailure> onFailure;
  private final List<Entrant> entrants = new ArrayList<>();
  private final Random order = new Random();
  private final long start = System.nanoTime();
  private int sets;

  Contest(Group group, Launcher launcher, BiConsumer<Task, CellFailure> onFailure) {
    this.launcher = launcher;
    this.onFailure = onFailure;
    protocol = (Protocol.Compare) group.protocol();
    for (Task task : group.tasks()) {
      task.variants().forEach(job -> entrants.add(new Entrant(task, job)));
    }
  }

  /** Tells whether another set is due. It takes two to have an interval at all. */
  boolean goesOn() {
    Protocol.Precision precision = protocol.precision();
    return !entrants.isEmpty()
        && (sets < protocol.forks()
            || (precision != null
                && (sets < 2
                    || (widestMargin() > precision.share()
                        && System.nanoTime() - start < precision.timeLimit().toNanos()))));
  }

  int sets() {
    return sets;
  }

  /** Runs one more JVM for each cell that has not failed. */
  void runSet() throws InterruptedException {
    for (List<Entrant> heat : heats(entrants, Machine.physicalMemory() / 2)) {
      new Heat(launcher, protocol, order, this::fail)
          .run(heat.stream().filter(entrants::contains).toList());
    }
    sets++;
  }

  /** Returns the results so far. Of a cell's variants, the fastest stands for it. */
  Map<Task, Result> results() {
    Map<Task, Result> results = new LinkedHashMap<>();
    for (Entrant entrant : entrants) {
      Task task = entrant.task;
      String variant = task.variants().size() > 1 ? entrant.job.structure().name() : null;
      results.merge(
          task,
          new Result(task.cell(), variant, launcher.flags(task), task.tuning(), entrant.figures()),
          (one, other) ->
              one.figures().opsPerSecond() >= other.figures().opsPerSecond() ? one : other);
    }
    return results;
  }

  /** Returns how far the widest interval of any two cells reaches from its ratio. */
  double widestMargin() {
    List<Figures> cells = results().values().stream().map(Result::figures).toList();
    double widest = 0;
    for (int one = 0; one < cells.size(); one++) {
      for (int other = 0; other < one; other++) {
        widest = Math.max(widest, Ratio.of(cells.get(one), cells.get(other)).margin());
      }
    }
    return widest;
  }

  /** Splits the entrants, in order, into heats that each fit in memory. */
  static List<List<Entrant>> heats(List<Entrant> entrants, long memory) {
    List<List<Entrant>> heats = new ArrayList<>();
    List<Entrant> heat = new ArrayList<>();
    long used = 0;
    for (Entrant entrant : entrants) {
      long needed = JvmSettings.footprint(entrant.task);
      if (heats.isEmpty() || heat.size() == MAX_HEAT || used + needed > memory) {
        heat = new ArrayList<>();
        heats.add(heat);
        used = 0;
      }
      heat.add(entrant);
      used += needed;
    }
    return heats;
  }

  private void fail(Task task, CellFailure failure) {
    if (entrants.removeIf(entrant -> entrant.task.equals(task))) {
      onFailure.accept(task, failure);
    }
  }
}
