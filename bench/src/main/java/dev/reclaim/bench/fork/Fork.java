package dev.reclaim.bench.fork;

import dev.reclaim.bench.result.Failure;
import dev.reclaim.bench.workload.CellFailure;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The main class of a measured JVM. It reads a {@link Job} from its standard input, and writes to
 * the file named by its argument either the figures or a string that says what went wrong.
 */
public final class Fork {
  private static final int ORPHANED = 3;

  private final Path answerFile;

  private Fork(Path answerFile) {
    this.answerFile = answerFile;
  }

  /** Runs the job and exits. */
  public static void main(String[] args) throws Exception {
    Fork fork = new Fork(Path.of(args[0]));
    Thread.setDefaultUncaughtExceptionHandler((thread, thrown) -> fork.fail(thrown));
    InputStream launcher = System.in;
    Job job = (Job) new ObjectInputStream(launcher).readObject();
    System.setIn(InputStream.nullInputStream());
    Threads.start("launcher-watch", () -> haltAtEndOf(launcher));

    fork.answer(measure(job));
  }

  private static Serializable measure(Job job) throws Exception {
    if (job.protocol() instanceof Protocol.Stalls stalls) {
      return new StallStudy(new Trial(job), stalls).run();
    }
    Protocol.Compare compare = (Protocol.Compare) job.protocol();
    if (!job.otherSchemeClasses().isEmpty()) {
      Rehearsal.run(job, compare.warmup());
    }
    Trial trial = new Trial(job);
    return job.workload().mix().fills()
        ? new FillStudy(trial, compare).run()
        : new SteadyStudy(trial, compare).run();
  }

  /** The pipe closes when the launcher dies, even if it was given no chance to end this JVM. */
  private static void haltAtEndOf(InputStream launcher) throws IOException {
    launcher.transferTo(OutputStream.nullOutputStream());
    Runtime.getRuntime().halt(ORPHANED);
  }

  private void fail(Throwable thrown) {
    answer(
        thrown instanceof CellFailure
            ? String.valueOf(thrown.getMessage())
            : Failure.describe(thrown));
  }

  /** Only the first answer counts: the lock is never released. */
  private synchronized void answer(Serializable answer) {
    try (ObjectOutputStream out = new ObjectOutputStream(Files.newOutputStream(answerFile))) {
      out.writeObject(answer);
    } catch (IOException e) {
      System.err.println("Cannot write " + answerFile + ": " + e.getMessage());
      System.exit(1);
    }
    System.exit(0);
  }
}
