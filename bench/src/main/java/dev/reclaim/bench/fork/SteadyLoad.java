package dev.reclaim.bench.fork;

import dev.reclaim.bench.result.Latency;
import dev.reclaim.bench.workload.Worker;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs a structure at its steady size. Each slice is one iteration of a JMH run that lasts as long
 * as the JVM, and that {@link Turnstile} holds up between iterations. JMH does not fork, because
 * the launcher has: it must give several JVMs their turns, and end one that hangs.
 */
final class SteadyLoad implements Load {
  private static volatile @Nullable SteadyLoad current;

  final Meter meter;
  final Protocol.Compare protocol;

  private final Trial trial;
  private final Map<Integer, Worker> workers = new ConcurrentHashMap<>();
  private final Semaphore turn = new Semaphore(0);
  private final Semaphore waiting = new Semaphore(0);

  // JMH's threads write these during a slice, and the main thread reads the result after it.
  private volatile long startNanos;
  private volatile double pausedAtStart;
  private volatile Slice last = Slice.NONE;
  private volatile double seconds;
  private volatile double paused;

  /** Starts JMH, and returns when it waits for its first turn. */
  SteadyLoad(Trial trial, Protocol.Compare protocol, Meter meter) throws InterruptedException {
    this.trial = trial;
    this.protocol = protocol;
    this.meter = meter;
    start(this);
  }

  private static void start(SteadyLoad load) throws InterruptedException {
    current = load;
    Threads.start("jmh", load::runJmh);
    load.waiting.acquire();
  }

  static SteadyLoad current() {
    return Objects.requireNonNull(current, "This benchmark runs through the command line only");
  }

  @Override
  public void prepare() throws Exception {
    trial.prefill();
    trial.stopBackground();
  }

  @Override
  public Slice run() throws Exception {
    trial.startBackground();
    turn.release();
    waiting.acquire();
    trial.stopBackground();
    return last;
  }

  @Override
  public void timeOperations() throws Exception {
    trial.startBackground();
    long end = System.nanoTime() + protocol.latencyTime().toNanos();
    Threads.runWorkers(trial.workload.threads(), index -> timeSteps(worker(index), end));
  }

  @Override
  public void release() {
    workers.clear();
  }

  /** Returns a thread's worker. The thread creates it, and so away from the others' memory. */
  Worker worker(int index) {
    return workers.computeIfAbsent(index, trial.subject()::newWorker);
  }

  /** Called by JMH before each iteration. */
  void awaitTurn() {
    waiting.release();
    turn.acquireUninterruptibly();
  }

  /** Called by the first thread when its lead-in is over. */
  void sliceBegins() {
    pausedAtStart = Meter.pausedSeconds();
    startNanos = System.nanoTime();
  }

  /** Called by the first thread when JMH has stopped it. */
  void sliceEnds() {
    seconds = (System.nanoTime() - startNanos) / 1e9;
    paused = Meter.pausedSeconds() - pausedAtStart;
  }

  /** Called by JMH with the score of each iteration. */
  void scored(double stepsPerSecond) {
    last = new Slice(stepsPerSecond * trial.workload.batch() * seconds, seconds, paused, 0);
  }

  private void runJmh() throws RunnerException, ExecutionException {
    Options options =
        new OptionsBuilder()
            .include(Pattern.quote(StepBenchmark.class.getName()))
            .forks(0)
            .threads(trial.workload.threads())
            .warmupIterations(0)
            .measurementIterations(Integer.MAX_VALUE)
            .measurementTime(TimeValue.nanoseconds(protocol.slice().toNanos()))
            .addProfiler(Turnstile.class)
            .timeUnit(TimeUnit.SECONDS)
            .timeout(TimeValue.days(365))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    try {
      new Runner(options).run();
    } catch (RunnerException e) {
      // JMH attaches what the benchmark threw to an exception of its own, as suppressed.
      if (e.getCause() != null && e.getCause().getSuppressed().length > 0) {
        throw new ExecutionException(e.getCause().getSuppressed()[0]);
      }
      throw e;
    }
  }

  private void timeSteps(Worker worker, long end) {
    Histogram nanos = Latency.newHistogram();
    long start;
    do {
      start = System.nanoTime();
      worker.step();
      nanos.recordValue(System.nanoTime() - start);
    } while (start - end < 0);
    meter.addLatency(nanos);
  }
}
