package dev.reclaim.bench.run;

import dev.reclaim.bench.experiment.Experiment;
import dev.reclaim.bench.fork.Job;
import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.report.TextReport;
import dev.reclaim.bench.report.Units;
import dev.reclaim.bench.result.Failure;
import dev.reclaim.bench.result.Machine;
import dev.reclaim.bench.result.Result;
import dev.reclaim.bench.result.Run;
import dev.reclaim.bench.result.Stall;
import dev.reclaim.bench.workload.CellFailure;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Measures groups of cells in turn. It saves after each set of JVMs, so that however the run ends
 * the files hold what was measured, and a failed cell spoils no other.
 */
public final class Runner {
  private final Launcher launcher;
  private final List<Output> outputs;
  private final @Nullable Experiment experiment;
  private final String command;
  private final PrintWriter out;
  private final PrintWriter err;

  private final Machine machine = Machine.current();
  private final Instant started = Instant.now().truncatedTo(ChronoUnit.SECONDS);
  private final Map<Task, Result> results = new LinkedHashMap<>();
  private final Map<Task, Failure> failures = new HashMap<>();
  private List<Task> planned = List.of();
  private boolean ended;

  /**
   * Takes the experiment if this is one, the command line to record, a stream for the tables, and
   * one for progress.
   */
  public Runner(
      Launcher launcher,
      List<Output> outputs,
      @Nullable Experiment experiment,
      String command,
      PrintWriter out,
      PrintWriter err) {
    this.launcher = launcher;
    this.outputs = outputs;
    this.experiment = experiment;
    this.command = command;
    this.out = out;
    this.err = err;
  }

  /** Runs the cells and reports them; returns true if all were measured and saved. */
  public boolean run(List<Task> tasks) {
    launcher.fetchPeers(tasks, err);
    plan(tasks);
    Runtime.getRuntime().addShutdownHook(new Thread(this::interrupt));
    List<Group> groups = Group.of(tasks);
    Progress progress = new Progress(groups);
    try {
      for (Group group : groups) {
        if (group.protocol() instanceof Protocol.Compare protocol) {
          compare(group, protocol, progress);
        } else {
          err.println(progress.starting(group) + " " + group.describe());
          stall(group.tasks().get(0));
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
    return end();
  }

  private void compare(Group group, Protocol.Compare protocol, Progress progress)
      throws InterruptedException {
    Contest contest = new Contest(group, launcher, this::fail);
    while (contest.goesOn()) {
      String state = "";
      if (contest.sets() >= protocol.forks()) {
        progress.plan(group, 1);
        state = "; within " + Units.percent(contest.widestMargin()) + " so far";
      }
      err.println(progress.starting(group) + " " + group.describe() + state);
      contest.runSet();
      keep(contest.results());
    }
    progress.plan(group, Math.min(0, contest.sets() - protocol.forks()));
    Protocol.Precision precision = protocol.precision();
    if (precision != null && contest.widestMargin() > precision.share()) {
      err.println(
          "The time limit ended with the ratios within "
              + Units.percent(contest.widestMargin())
              + ", not "
              + Units.percent(precision.share()));
    }
  }

  private void stall(Task task) throws InterruptedException {
    List<Result> variants = new ArrayList<>();
    for (Job job : task.variants()) {
      try (Jvm jvm = launcher.start(task, job)) {
        String variant = task.variants().size() > 1 ? job.structure().name() : null;
        variants.add(
            new Result(
                task.cell(),
                variant,
                launcher.flags(task),
                task.tuning(),
                jvm.answer(Stall.class)));
      } catch (CellFailure e) {
        fail(task, e);
        return;
      }
    }
    keep(
        Map.of(
            task,
            Collections.max(
                variants, Comparator.comparingDouble(one -> one.figures().opsPerSecond()))));
  }

  private synchronized void plan(List<Task> tasks) {
    planned = tasks;
  }

  private synchronized void keep(Map<Task, Result> latest) {
    if (!ended) {
      results.putAll(latest);
      saveFiles();
    }
  }

  private synchronized void fail(Task task, CellFailure cause) {
    if (!ended) {
      Failure failure = new Failure(task.cell(), String.valueOf(cause.getMessage()));
      err.println(TextReport.describe(failure));
      results.remove(task);
      failures.put(task, failure);
      saveFiles();
    }
  }

  private void saveFiles() {
    outputs.stream().filter(output -> !output.isStream()).forEach(this::save);
  }

  private synchronized void interrupt() {
    launcher.stop();
    if (!ended) {
      err.println("Interrupted. Cells finished: " + results.size());
      end();
    }
  }

  private synchronized boolean end() {
    boolean nothingToShow = ended || (results.isEmpty() && failures.isEmpty());
    ended = true;
    if (nothingToShow) {
      return false;
    }
    out.print(TextReport.of(snapshot()));
    out.flush();
    boolean saved = true;
    for (Output output : outputs) {
      if (save(output)) {
        err.println("Wrote " + output.path().toAbsolutePath().normalize());
      } else {
        saved = false;
      }
    }
    return saved && failures.isEmpty();
  }

  private boolean save(Output output) {
    try {
      output.write(List.of(snapshot()));
      return true;
    } catch (IllegalArgumentException e) {
      err.println(e.getMessage());
      return false;
    }
  }

  private Run snapshot() {
    List<Result> measured = inOrder(results);
    return new Run(
        machine,
        command,
        started.toString(),
        measured,
        inOrder(failures),
        experiment == null ? null : experiment.findings(measured));
  }

  private <T> List<T> inOrder(Map<Task, T> outcomes) {
    return planned.stream().filter(outcomes::containsKey).map(outcomes::get).toList();
  }
}
