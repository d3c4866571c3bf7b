package dev.reclaim.bench.fork;

import dev.reclaim.PoolExhaustedException;
import dev.reclaim.bench.result.Latency;
import dev.reclaim.bench.workload.Worker;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** The threads that keep working through a stall study. They time every operation. */
@SuppressWarnings("EnumOrdinal") // The ordinals only index this class's own arrays.
final class Bystanders {
  /** The part of the study that an operation is counted in: the one in which it starts. */
  enum Phase {
    WARMUP,
    BEFORE,
    DURING,
    AFTER
  }

  /** Longs between two threads' counters, which keeps them on different cache lines. */
  private static final int STRIDE = 16;

  private static final long PAUSE_NANOS = 1_000_000;

  private final Trial trial;
  private final AtomicLongArray completed;
  private final Histogram[] latencies = newHistograms();
  private final List<Thread> threads;

  // A number and not a Phase, so that the loop has no branch for the JIT to be surprised by.
  private volatile int phase = Phase.WARMUP.ordinal();
  private volatile boolean paused;
  private volatile boolean stopped;
  private volatile boolean exhausted;

  /** Starts the threads. */
  Bystanders(Trial trial) {
    this.trial = trial;
    completed = new AtomicLongArray((trial.workload.threads() + 2) * STRIDE);
    threads = Threads.startWorkers(trial.workload.threads(), this::work);
  }

  void enter(Phase next) {
    phase = next.ordinal();
    paused = false;
  }

  /** Has the threads rest between two operations, until the next phase is entered. */
  void pause() {
    paused = true;
  }

  /** Forgets that a pool was exhausted. */
  void forgetExhaustion() {
    exhausted = false;
  }

  /** Returns the operations completed so far. Those that found the pool exhausted are not. */
  long operations() {
    long total = 0;
    for (int slot = STRIDE; slot < completed.length(); slot += STRIDE) {
      total += completed.getOpaque(slot);
    }
    return total;
  }

  /** Tells whether an operation has found a pool exhausted. */
  boolean exhausted() {
    return exhausted;
  }

  /** Tells the threads to stop, without waiting: they may be blocked behind the stalled one. */
  void stop() {
    stopped = true;
  }

  void join() throws InterruptedException {
    Threads.join(threads);
  }

  /** Returns the latency in one phase, once the threads have been joined. */
  synchronized @Nullable Latency latency(Phase of) {
    return Latency.of(latencies[of.ordinal()]);
  }

  private void work(int index) {
    Worker worker = trial.subject().newWorker(index);
    Histogram[] own = newHistograms();
    do {
      timeStep(worker, own, (index + 1) * STRIDE);
      while (paused) {
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    } while (!stopped);
    synchronized (this) {
      for (int i = 0; i < own.length; i++) {
        latencies[i].add(own[i]);
      }
    }
  }

  private void timeStep(Worker worker, Histogram[] own, int slot) {
    Histogram histogram = own[phase];
    long start = System.nanoTime();
    try {
      worker.step();
    } catch (PoolExhaustedException e) {
      exhausted = true;
    }
    histogram.recordValue(System.nanoTime() - start);
    completed.setOpaque(slot, worker.operations());
  }

  private static Histogram[] newHistograms() {
    Histogram[] histograms = new Histogram[Phase.values().length];
    Arrays.setAll(histograms, unused -> Latency.newHistogram());
    return histograms;
  }
}
