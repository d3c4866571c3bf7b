package dev.reclaim.bench.fork;

import dev.reclaim.bench.result.Latency;
import dev.reclaim.bench.workload.Worker;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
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
 * Measures a structure at its steady size. JMH runs inside this JVM and does not fork, because the
 * launcher has: it must be able to end a JVM that hangs.
 */
final class SteadyStudy {
  private static volatile @Nullable SteadyStudy current;

  final Meter meter;

  private final Trial trial;
  private final Protocol.Compare protocol;
  private final Map<Integer, Worker> workers = new ConcurrentHashMap<>();

  SteadyStudy(Trial trial, Protocol.Compare protocol) {
    this.trial = trial;
    this.protocol = protocol;
    meter = new Meter(trial);
  }

  static SteadyStudy current() {
    return Objects.requireNonNull(current, "This benchmark runs through the command line only");
  }

  ForkFigures run() throws Exception {
    current = this;
    trial.prefill();
    Jit.warmUp(protocol.warmup(), this::runJmh);
    Jit.measure(protocol, time -> meter.measure(() -> runJmh(time)));
    if (protocol.latency()) {
      long end = System.nanoTime() + protocol.latencyTime().toNanos();
      Threads.runWorkers(trial.workload.threads(), index -> timeSteps(worker(index), end));
    }
    workers.clear(); // They would keep an on-heap structure alive while it is weighed.
    return meter.finish();
  }

  /** Returns a thread's worker. The thread creates it, and so away from the others' memory. */
  Worker worker(int index) {
    return workers.computeIfAbsent(index, trial.subject()::newWorker);
  }

  private double runJmh(Duration time) throws RunnerException, ExecutionException {
    Options options =
        new OptionsBuilder()
            .include(Pattern.quote(StepBenchmark.class.getName()))
            .forks(0)
            .threads(trial.workload.threads())
            .warmupIterations(0)
            .measurementIterations(1)
            .measurementTime(TimeValue.nanoseconds(time.toNanos()))
            .timeUnit(TimeUnit.SECONDS)
            .timeout(TimeValue.days(365))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    try {
      return new Runner(options).runSingle().getPrimaryResult().getScore();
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
