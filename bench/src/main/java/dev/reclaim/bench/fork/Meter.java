package dev.reclaim.bench.fork;

import com.sun.management.ThreadMXBean;
import dev.reclaim.bench.result.Latency;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;

/** Gathers a comparison's figures. Thread-safe. */
final class Meter {
  private static final long SAMPLE_MILLIS = 5;
  private static final ThreadMXBean THREADS =
      ManagementFactory.getPlatformMXBean(ThreadMXBean.class);

  /** Without the beans that count a collector's concurrent work. */
  private static final List<GarbageCollectorMXBean> COLLECTORS =
      ManagementFactory.getGarbageCollectorMXBeans().stream()
          .filter(bean -> !bean.getName().endsWith("Cycles"))
          .toList();

  private final Trial trial;
  private final AtomicLong operations = new AtomicLong();
  private final AtomicLong heapBytes = new AtomicLong();
  private final AtomicReference<Garbage> peak = new AtomicReference<>(Garbage.NONE);
  private final Histogram latency = Latency.newHistogram();
  private final Thread sampler;
  private volatile boolean running;
  private volatile boolean measuring;

  /** Starts a thread that watches the garbage during slices, and is idle between them. */
  Meter(Trial trial) {
    this.trial = trial;
    sampler = Threads.start("sampler", this::sampleWhileRunning);
  }

  /** Returns how long the garbage collector has stopped this JVM's threads, in all. */
  static double pausedSeconds() {
    long millis = 0;
    for (GarbageCollectorMXBean collector : COLLECTORS) {
      millis += collector.getCollectionTime();
    }
    return millis / 1e3;
  }

  /** Returns how often the garbage collector has stopped this JVM's threads. */
  static long collections() {
    return COLLECTORS.stream().mapToLong(GarbageCollectorMXBean::getCollectionCount).sum();
  }

  /** Returns the bytes that the calling thread has ever allocated on the heap. */
  static long allocatedBytes() {
    return THREADS.getCurrentThreadAllocatedBytes();
  }

  /** Runs a slice. Unless it counts, the only thing watched is that memory does not run out. */
  Slice watch(Load load, boolean counts) throws Exception {
    measuring = counts;
    running = true;
    LockSupport.unpark(sampler);
    Slice slice = load.run();
    running = false;
    measuring = false;
    return slice;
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

    trial.settle();
    Map<String, Long> counters = trial.counters();
    Garbage most = Objects.requireNonNull(peak.get());
    return new ForkFigures(
        trial.ifOffHeap(most.nodes()),
        trial.ifOffHeap(most.bytes()),
        (double) heapBytes.get() / Math.max(1, operations.get()),
        trial.checkAndWeigh(),
        latency,
        counters);
  }

  private void sampleWhileRunning() throws InterruptedException {
    while (true) {
      while (!running) {
        LockSupport.park();
      }
      sample();
      Thread.sleep(SAMPLE_MILLIS);
    }
  }

  private void sample() {
    Garbage unreclaimed = trial.unreclaimed();
    if (measuring) {
      peak.accumulateAndGet(unreclaimed, Garbage::max);
    }
  }
}
