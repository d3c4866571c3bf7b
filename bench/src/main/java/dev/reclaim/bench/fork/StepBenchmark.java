package dev.reclaim.bench.fork;

import dev.reclaim.bench.workload.Worker;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/** What JMH times: one thread's operations on the structure of this JVM's {@link SteadyStudy}. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up method first.
public class StepBenchmark {
  private final SteadyStudy study = SteadyStudy.current();
  private Worker worker;
  private long operationsBefore;
  private long bytesBefore;

  /** Takes the thread's worker, and notes where its counts stand. */
  @Setup(Level.Iteration)
  public void begin(ThreadParams thread) {
    worker = study.worker(thread.getThreadIndex());
    operationsBefore = worker.operations();
    bytesBefore = Meter.allocatedBytes();
  }

  /** Performs one operation. */
  @Benchmark
  public void step() {
    worker.step();
  }

  /** Reports the iteration. */
  @TearDown(Level.Iteration)
  public void end() {
    study.meter.count(worker.operations() - operationsBefore, Meter.allocatedBytes() - bytesBefore);
  }
}
