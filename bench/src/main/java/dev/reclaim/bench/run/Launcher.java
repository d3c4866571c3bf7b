package dev.reclaim.bench.run;

import dev.reclaim.bench.fork.Fork;
import dev.reclaim.bench.fork.Job;
import dev.reclaim.bench.fork.ParkingMonitor;
import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.workload.CellFailure;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.CompilerHints;

/** Starts JVMs for jobs, and leaves neither a JVM nor a file behind. */
public final class Launcher {
  private final List<Path> plugIns;
  private final List<String> jvmArguments;
  private final @Nullable Duration timeout;
  private final List<String> compilerHints = new ArrayList<>();
  private final Set<Jvm> running = ConcurrentHashMap.newKeySet();

  private final PeerLibraries libraries = new PeerLibraries();
  private volatile boolean stopped;

  /** Takes what is added to each JVM's class path and flags, and how long it may run. */
  public Launcher(List<Path> plugIns, List<String> jvmArguments, @Nullable Duration timeout) {
    this.plugIns = plugIns;
    this.jvmArguments = jvmArguments;
    this.timeout = timeout;
  }

  /**
   * Fetches the heavy peers among the tasks.
   *
   * @throws IllegalArgumentException if that fails
   */
  void fetchPeers(List<Task> tasks, PrintWriter progress) {
    tasks.forEach(task -> task.heavyPeer().ifPresent(peer -> libraries.fetch(peer, progress)));
  }

  /** Returns this JVM's class path with some more entries. */
  static String classPathWith(List<Path> entries) {
    StringBuilder classPath = new StringBuilder(System.getProperty("java.class.path"));
    entries.forEach(entry -> classPath.append(File.pathSeparator).append(entry));
    return classPath.toString();
  }

  /** Returns the flags that bear on a task's figures: the defaults, and then the user's. */
  List<String> flags(Task task) {
    return JvmSettings.flags(task, jvmArguments);
  }

  /**
   * Starts a JVM for one of a task's jobs.
   *
   * @throws CellFailure if that fails
   * @throws InterruptedException if the launcher is stopped
   */
  synchronized Jvm start(Task task, Job job) throws InterruptedException {
    checkNotStopped();
    try {
      Path directory = Files.createTempDirectory("reclaim-bench");
      ProcessBuilder builder = new ProcessBuilder(command(task, job, directory));
      JvmSettings.environment(task).forEach(builder.environment()::putIfAbsent);
      Jvm jvm = new Jvm(this, builder.redirectErrorStream(true).start(), directory, timeout(job));
      running.add(jvm);
      jvm.begin(job);
      return jvm;
    } catch (IOException e) {
      throw new CellFailure("Cannot run a JVM: " + e);
    }
  }

  /** Ends the JVMs that are running, and starts no other. Any thread may call this. */
  synchronized void stop() {
    stopped = true;
    running.forEach(Jvm::close);
  }

  void forget(Jvm ended) {
    running.remove(ended);
  }

  void checkNotStopped() throws InterruptedException {
    if (stopped) {
      throw new InterruptedException();
    }
  }

  private List<String> command(Task task, Job job, Path directory) {
    if (compilerHints.isEmpty()) {
      CompilerHints.addCompilerHints(compilerHints); // What JMH gives to its own forks.
    }
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED");
    command.add("--enable-native-access=ALL-UNNAMED");
    command.add("-Djmh.ignoreLock=true");
    command.add("-Djava.io.tmpdir=" + directory);
    command.add("-XX:ErrorFile=" + directory.resolveSibling("reclaim-crash-%p.log"));
    command.add("-XX:MarkSweepDeadRatio=0"); // Or dead objects would be weighed with the live.
    command.addAll(compilerHints);
    if (job.protocol() instanceof Protocol.Stalls) {
      command.add("-Dreclaim.monitor=" + ParkingMonitor.class.getName());
    }
    List<Path> added = new ArrayList<>(plugIns);
    task.heavyPeer()
        .ifPresent(
            peer -> {
              command.addAll(peer.jvmFlags());
              added.addAll(libraries.classPath(peer));
            });
    command.addAll(flags(task));
    command.addAll(List.of("-cp", classPathWith(added), Fork.class.getName()));
    command.add(directory.resolve(Jvm.ANSWER).toString());
    return command;
  }

  /** The default allows for a slow machine, for the JIT, and for filling a slow structure. */
  private Duration timeout(Job job) {
    return timeout != null
        ? timeout
        : job.protocol().length().multipliedBy(4).plusSeconds(60 + job.workload().keys() / 50_000);
  }
}
