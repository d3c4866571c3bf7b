package dev.reclaim.bench.fork;

import dev.reclaim.bench.result.Failure;
import dev.reclaim.bench.workload.CellFailure;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.PrintStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * The main class of a measured JVM. It reads a {@link Job} from its standard input, and then any
 * {@link Cue}s, to which it replies on its standard output. In the end it writes to the file named
 * by its argument either the figures or a string that says what went wrong.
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
    BlockingQueue<Cue> cues = new LinkedBlockingQueue<>();
    Threads.start("launcher-watch", () -> listen(launcher, cues));

    fork.answer(measure(job, cues));
  }

  private static Serializable measure(Job job, BlockingQueue<Cue> cues) throws Exception {
    if (job.protocol() instanceof Protocol.Stalls stalls) {
      return new StallStudy(new Trial(job), stalls).run();
    }
    // One write of a whole line, which no other output can get into.
    PrintStream out =
        new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.US_ASCII);
    return new Turns(job, (Protocol.Compare) job.protocol())
        .take(cues, slice -> out.print("\n" + slice.toLine() + "\n"));
  }

  /** The pipe closes when the launcher dies, even if it was given no chance to end this JVM. */
  @SuppressWarnings("EnumOrdinal") // Both ends of the pipe run the same code.
  private static void listen(InputStream launcher, BlockingQueue<Cue> cues) throws IOException {
    for (int cue = launcher.read(); cue >= 0; cue = launcher.read()) {
      cues.add(Cue.values()[cue]);
    }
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
