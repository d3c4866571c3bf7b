package dev.reclaim.bench.fork;

import com.sun.management.ThreadMXBean;
import dev.reclaim.bench.result.Latency;
import java.lang.management.ManagementFactory;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import org.HdrHistogram.Histogram;

/** Gathers a comparison's figures. Thread-safe. */
final class Meter {
  private static final long SAMPLE_MILLIS = 5;
  private static final ThreadMXBean THREADS =
      ManagementFactory.getPlatformMXBean(ThreadMXBean.class);

  private final Trial trial;
  private final AtomicLong operations = new AtomicLong();
  private final AtomicLong heapBytes = new AtomicLong();
  private final AtomicLong peak = new AtomicLong();
  private final Histogram latency = Latency.newHistogram();
  private final Thread sampler;
  private volatile double opsPerSecond;
  private volatile boolean measuring;
  private volatile boolean finished;

  /** Starts to watch the garbage. */
  Meter(Trial trial) {
    this.trial = trial;
    sampler = Threads.start("sampler", this::sampleUntilFinished);
  }

  /** Returns the bytes that the calling thread has ever allocated on the heap. */
  static long allocatedBytes() {
    return THREADS.getCurrentThreadAllocatedBytes();
  }

  /** Measures work that returns its operations per second, in place of any measured before. */
  void measure(Callable<Double> work) throws Exception {
    operations.set(0);
    heapBytes.set(0);
    peak.set(0);
    measuring = true;
    opsPerSecond = work.call();
    measuring = false;
  }

  /** Adds what one thread has just done. */
  void count(long operationsDone, long bytesAllocated) {
    if (measuring) {
      operations.addAndGet(operationsDone);
      heapBytes.addAndGet(bytesAllocated);
      sample();
    }
  }

  synchronized void addLatency(Histogram nanos) {
    latency.add(nanos);
  }

  /** Checks the structure and sums up. The workers must have stopped. */
  ForkFigures finish() throws Exception {
    finished = true;
    sampler.join();
    trial.settle();
    return new ForkFigures(
        opsPerSecond,
        trial.nodes(peak.get()),
        (double) heapBytes.get() / Math.max(1, operations.get()),
        trial.weighAndCheck(),
        latency,
        trial.counters());
  }

  private void sampleUntilFinished() throws InterruptedException {
    while (!finished) {
      sample();
      Thread.sleep(SAMPLE_MILLIS);
    }
  }

  private void sample() {
    long unreclaimed = trial.unreclaimed();
    if (measuring) {
      peak.accumulateAndGet(unreclaimed, Math::max);
    }
  }
}
