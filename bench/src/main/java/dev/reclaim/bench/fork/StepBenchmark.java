package dev.reclaim.bench.fork;

import dev.reclaim.bench.workload.Worker;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/** What JMH times: one thread's operations on the structure of this JVM's {@link SteadyLoad}. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up method first.
public class StepBenchmark {
  private final SteadyLoad load = SteadyLoad.current();
  private Worker worker;
  private long operationsBefore;
  private long bytesBefore;

  /** Takes the thread's worker through the lead-in, and notes where its counts stand. */
  @Setup(Level.Iteration)
  public void begin(ThreadParams thread) {
    worker = load.worker(thread.getThreadIndex());
    long end = System.nanoTime() + load.protocol.leadIn().toNanos();
    do {
      worker.step();
    } while (System.nanoTime() - end < 0);
    if (thread.getThreadIndex() == 0) {
      load.sliceBegins();
    }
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
  @SuppressWarnings("NullAway") // The worker would keep a peer alive while it is weighed.
  public void end(ThreadParams thread) {
    load.meter.count(worker.operations() - operationsBefore, Meter.allocatedBytes() - bytesBefore);
    worker = null;
    if (thread.getThreadIndex() == 0) {
      load.sliceEnds();
    }
  }
}
