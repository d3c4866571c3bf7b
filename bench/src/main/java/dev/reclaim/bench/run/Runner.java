package dev.reclaim.bench.run;

import dev.reclaim.bench.report.TextReport;
import dev.reclaim.bench.result.Failure;
import dev.reclaim.bench.result.Machine;
import dev.reclaim.bench.result.Result;
import dev.reclaim.bench.result.Run;
import dev.reclaim.bench.workload.CellFailure;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;

/**
 * Measures cells in turn. It saves after each, so that however the run ends the files hold every
 * cell that finished, and a failed cell spoils no other.
 */
public final class Runner {
  private final Launcher launcher;
  private final List<Output> outputs;
  private final String command;
  private final PrintWriter out;
  private final PrintWriter err;

  private final Machine machine = Machine.current();
  private final Instant started = Instant.now().truncatedTo(ChronoUnit.SECONDS);
  private final List<Result> results = new ArrayList<>();
  private final List<Failure> failures = new ArrayList<>();
  private boolean ended;

  /** Takes the command line to record, a stream for the tables, and one for progress. */
  public Runner(
      Launcher launcher, List<Output> outputs, String command, PrintWriter out, PrintWriter err) {
    this.launcher = launcher;
    this.outputs = outputs;
    this.command = command;
    this.out = out;
    this.err = err;
  }

  /** Runs the cells and reports them; returns true if all were measured and saved. */
  public boolean run(List<Task> tasks) {
    Runtime.getRuntime().addShutdownHook(new Thread(this::interrupt));
    Progress progress = new Progress(tasks);
    try {
      for (int done = 0; done < tasks.size(); done++) {
        Task task = tasks.get(done);
        err.println(progress.after(done) + " " + TextReport.describe(task.cell()));
        try {
          keep(results, Measurer.measure(task, launcher));
        } catch (CellFailure e) {
          Failure failure = new Failure(task.cell(), String.valueOf(e.getMessage()));
          err.println(TextReport.describe(failure));
          keep(failures, failure);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
    return end();
  }

  private synchronized <T> void keep(List<T> outcomes, T outcome) {
    if (!ended) {
      outcomes.add(outcome);
      outputs.stream().filter(output -> !output.isStream()).forEach(this::save);
    }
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
    return new Run(machine, command, started.toString(), results, failures);
  }
}
