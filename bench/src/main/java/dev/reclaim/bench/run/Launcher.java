package dev.reclaim.bench.run;

import dev.reclaim.bench.fork.Fork;
import dev.reclaim.bench.fork.Job;
import dev.reclaim.bench.fork.ParkingMonitor;
import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.report.Units;
import dev.reclaim.bench.result.Machine;
import dev.reclaim.bench.workload.CellFailure;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.CompilerHints;

/** Runs jobs one at a time, each in a new JVM, and leaves neither a JVM nor a file behind. */
public final class Launcher {
  private static final long MIN_PEER_HEAP = 512L << 20;
  private static final long PEER_HEAP_PER_KEY = 512;
  private static final int MAX_LOG_BYTES = 1 << 16;

  /** How a JVM ends on SIGHUP, SIGINT and SIGTERM, which often go to the launcher as well. */
  private static final List<Integer> TERMINAL_SIGNALS = List.of(129, 130, 143);

  private final List<Path> plugIns;
  private final List<String> jvmArguments;
  private final @Nullable Duration timeout;
  private final List<String> compilerHints = new ArrayList<>();

  private @Nullable Process running;
  private @Nullable Path scratch;
  private boolean stopped;

  /** Takes what is added to each JVM's class path and flags, and how long it may run. */
  public Launcher(List<Path> plugIns, List<String> jvmArguments, @Nullable Duration timeout) {
    this.plugIns = plugIns;
    this.jvmArguments = jvmArguments;
    this.timeout = timeout;
  }

  /**
   * Runs a job and returns its figures.
   *
   * @throws CellFailure if it fails, hangs or crashes
   * @throws InterruptedException if the launcher is stopped
   */
  <T> T run(Job job, boolean onHeap, Class<T> figures) throws InterruptedException {
    try {
      Path directory = newScratch();
      Process process = start(command(job, onHeap, directory), directory);
      send(job, process);
      Duration limit = timeout == null ? defaultTimeout(job) : timeout;
      if (!process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS)) {
        throw new CellFailure(
            "No result in " + Units.time(limit) + ": it hangs, or needs a longer --timeout");
      }
      if (TERMINAL_SIGNALS.contains(process.exitValue())) {
        Thread.sleep(1000); // Time for the launcher's own copy of the signal to stop it.
      }
      return figures.cast(answer(process, directory));
    } catch (IOException | ClassNotFoundException e) {
      throw new CellFailure("Cannot run a JVM: " + e);
    } finally {
      cleanUp();
    }
  }

  /** Ends the JVM that is running, and starts no other. Any thread may call this. */
  synchronized void stop() {
    stopped = true;
    cleanUp();
  }

  private synchronized Path newScratch() throws IOException, InterruptedException {
    checkNotStopped();
    Path directory = Files.createTempDirectory("reclaim-bench");
    scratch = directory;
    return directory;
  }

  private synchronized Process start(List<String> command, Path directory)
      throws IOException, InterruptedException {
    checkNotStopped();
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(directory.resolve("log").toFile())
            .start();
    running = process;
    return process;
  }

  private List<String> command(Job job, boolean onHeap, Path directory) {
    if (compilerHints.isEmpty()) {
      CompilerHints.addCompilerHints(compilerHints); // What JMH gives to its own forks.
    }
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED");
    command.add("--enable-native-access=ALL-UNNAMED");
    command.add("-Djmh.ignoreLock=true");
    command.add("-XX:ErrorFile=" + directory.resolveSibling("reclaim-crash-%p.log"));
    command.addAll(compilerHints);
    if (job.protocol() instanceof Protocol.Stalls) {
      command.add("-Dreclaim.monitor=" + ParkingMonitor.class.getName());
    }
    if (onHeap) {
      command.add("-XX:MarkSweepDeadRatio=0"); // Or dead objects would be weighed with the live.
    }
    if (onHeap && jvmArguments.stream().noneMatch(flag -> flag.matches("-Xm[sx].*"))) {
      // A roomy heap whose pages are in place, so that a peer pays for neither growth nor faults.
      long wanted = MIN_PEER_HEAP + PEER_HEAP_PER_KEY * job.workload().keys();
      long mebibytes = Math.min(wanted, Machine.physicalMemory() / 2) >> 20;
      command.addAll(
          List.of("-Xms" + mebibytes + "m", "-Xmx" + mebibytes + "m", "-XX:+AlwaysPreTouch"));
    }
    command.addAll(jvmArguments);
    StringBuilder classPath = new StringBuilder(System.getProperty("java.class.path"));
    plugIns.forEach(entry -> classPath.append(File.pathSeparator).append(entry));
    command.addAll(List.of("-cp", classPath.toString(), Fork.class.getName()));
    command.add(directory.resolve("answer").toString());
    return command;
  }

  /** Leaves the pipe open: the fork halts when it closes. */
  private static void send(Job job, Process process) {
    try {
      ObjectOutputStream pipe = new ObjectOutputStream(process.getOutputStream());
      pipe.writeObject(job);
      pipe.flush();
    } catch (IOException ignored) {
      // The JVM has ended already, and its log will say why.
    }
  }

  private synchronized Object answer(Process process, Path directory)
      throws IOException, ClassNotFoundException, InterruptedException {
    checkNotStopped();
    Path file = directory.resolve("answer");
    if (process.exitValue() != 0 || !Files.exists(file)) {
      throw new CellFailure(
          "The JVM ended with status " + process.exitValue() + lastWords(directory.resolve("log")));
    }
    try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(file))) {
      Object answer = in.readObject();
      if (answer instanceof String error) {
        throw new CellFailure(error);
      }
      return answer;
    }
  }

  /** Returns where a crashed JVM left its report, or else the start of what it printed. */
  private static String lastWords(Path log) throws IOException {
    List<String> lines;
    try (InputStream in = Files.newInputStream(log)) {
      lines = new String(in.readNBytes(MAX_LOG_BYTES), Charset.defaultCharset()).lines().toList();
    }
    return lines.stream()
        .filter(line -> line.contains("reclaim-crash-"))
        .map(line -> ": it crashed; see " + line.replaceFirst("^# ", ""))
        .findFirst()
        .or(() -> lines.stream().filter(Launcher::isNews).findFirst().map(": "::concat))
        .orElse("");
  }

  /** From Java 24 on, every measured JVM warns that JMH uses {@code sun.misc.Unsafe}. */
  private static boolean isNews(String line) {
    return !line.isBlank() && !line.startsWith("WARNING: ");
  }

  /** Allows for a slow machine, for waiting on the JIT, and for filling a slow structure. */
  private static Duration defaultTimeout(Job job) {
    return job.protocol().length().multipliedBy(4).plusSeconds(60 + job.workload().keys() / 50_000);
  }

  private void checkNotStopped() throws InterruptedException {
    if (stopped) {
      throw new InterruptedException();
    }
  }

  private synchronized void cleanUp() {
    if (running != null) {
      running.descendants().forEach(ProcessHandle::destroyForcibly);
      running.destroyForcibly().onExit().join();
      running = null;
    }
    if (scratch != null) {
      Stream.of(scratch.resolve("log"), scratch.resolve("answer"), scratch)
          .forEach(path -> path.toFile().delete());
      scratch = null;
    }
  }
}
