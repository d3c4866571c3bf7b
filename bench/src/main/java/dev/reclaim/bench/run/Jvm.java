package dev.reclaim.bench.run;

import dev.reclaim.bench.fork.Cue;
import dev.reclaim.bench.fork.Job;
import dev.reclaim.bench.fork.Slice;
import dev.reclaim.bench.report.Units;
import dev.reclaim.bench.workload.CellFailure;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.agrona.IoUtil;

/**
 * A measured JVM, as the launcher sees it. Whatever waits for it throws {@link CellFailure} if it
 * fails, hangs or crashes, and {@link InterruptedException} if the launcher is stopped.
 */
final class Jvm implements AutoCloseable {
  static final String ANSWER = "answer";

  private static final int MAX_LOG_LINES = 1000;

  /** How a JVM ends on SIGHUP, SIGINT and SIGTERM, which often go to the launcher as well. */
  private static final List<Integer> TERMINAL_SIGNALS = List.of(129, 130, 143);

  private final Launcher launcher;
  private final Process process;
  private final Path directory;
  private final Duration timeout;

  /** Ends with an empty element, when the JVM's output does. */
  private final BlockingQueue<Optional<Slice>> replies = new LinkedBlockingQueue<>();

  private final List<String> log = Collections.synchronizedList(new ArrayList<>());

  /** What is left of the timeout. Time spent on other JVMs does not count. */
  private long patienceNanos;

  Jvm(Launcher launcher, Process process, Path directory, Duration timeout) {
    this.launcher = launcher;
    this.process = process;
    this.directory = directory;
    this.timeout = timeout;
    patienceNanos = timeout.toNanos();
  }

  /** Gives the JVM its job. The pipe stays open: the JVM halts when it closes. */
  void begin(Job job) {
    Thread reader = new Thread(this::readOutput, "jvm-output");
    reader.setDaemon(true);
    reader.start();
    try {
      ObjectOutputStream pipe = new ObjectOutputStream(process.getOutputStream());
      pipe.writeObject(job);
      pipe.flush();
    } catch (IOException ignored) {
      // The JVM has ended already, and its output will say why.
    }
  }

  @SuppressWarnings("EnumOrdinal") // Both ends of the pipe run the same code.
  void send(Cue cue) {
    try {
      process.getOutputStream().write(cue.ordinal());
      process.getOutputStream().flush();
    } catch (IOException ignored) {
      // The JVM has ended already, and the wait for its reply will say why.
    }
  }

  /** Waits for the reply to the oldest cue that has had none. */
  Slice reply() throws InterruptedException {
    Optional<Slice> reply = next();
    if (reply.isEmpty()) {
      throw new CellFailure("The JVM ended early with " + answerAtExit());
    }
    return reply.get();
  }

  /** Waits for the JVM to end, and returns its figures. */
  <T> T answer(Class<T> figures) throws InterruptedException {
    if (next().isPresent()) {
      throw new CellFailure("The JVM replied out of turn");
    }
    return figures.cast(answerAtExit());
  }

  /** Ends the JVM, and deletes its files. */
  @Override
  public synchronized void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
    IoUtil.delete(directory.toFile(), true);
    launcher.forget(this);
  }

  private Optional<Slice> next() throws InterruptedException {
    long start = System.nanoTime();
    Optional<Slice> reply = replies.poll(patienceNanos, TimeUnit.NANOSECONDS);
    patienceNanos -= System.nanoTime() - start;
    if (reply == null) {
      throw hung();
    }
    return reply;
  }

  private Object answerAtExit() throws InterruptedException {
    if (!process.waitFor(Math.max(patienceNanos, 1_000_000_000), TimeUnit.NANOSECONDS)) {
      throw hung();
    }
    if (TERMINAL_SIGNALS.contains(process.exitValue())) {
      Thread.sleep(1000); // Time for the launcher's own copy of the signal to stop it.
    }
    return readAnswer();
  }

  private synchronized Object readAnswer() throws InterruptedException {
    launcher.checkNotStopped();
    Path file = directory.resolve(ANSWER);
    if (process.exitValue() != 0 || !Files.exists(file)) {
      throw new CellFailure("The JVM ended with status " + process.exitValue() + lastWords());
    }
    try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(file))) {
      Object answer = in.readObject();
      if (answer instanceof String error) {
        throw new CellFailure(error);
      }
      return answer;
    } catch (IOException | ClassNotFoundException e) {
      throw new CellFailure("Cannot read the JVM's answer: " + e);
    }
  }

  private CellFailure hung() {
    return new CellFailure(
        "No result in " + Units.time(timeout) + ": it hangs, or needs a longer --timeout");
  }

  private void readOutput() {
    try (BufferedReader lines = process.inputReader(Charset.defaultCharset())) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        Slice reply = Slice.parse(line);
        if (reply != null) {
          replies.add(Optional.of(reply));
        } else if (isNews(line) && log.size() < MAX_LOG_LINES) {
          log.add(line);
        }
      }
    } catch (IOException ignored) {
      // The JVM was ended, which closes the stream.
    } finally {
      replies.add(Optional.empty());
    }
  }

  /** Returns where a crashed JVM left its report, or else the start of what it printed. */
  private String lastWords() {
    List<String> lines = List.copyOf(log);
    return lines.stream()
        .filter(line -> line.contains("reclaim-crash-"))
        .map(line -> ": it crashed; see " + line.replaceFirst("^# ", ""))
        .findFirst()
        .or(() -> lines.stream().findFirst().map(": "::concat))
        .orElse("");
  }

  /** From Java 24 on, every measured JVM warns that JMH uses {@code sun.misc.Unsafe}. */
  private static boolean isNews(String line) {
    return !line.isBlank() && !line.startsWith("WARNING: ");
  }
}
