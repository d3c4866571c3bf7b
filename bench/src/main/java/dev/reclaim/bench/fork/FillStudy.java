package dev.reclaim.bench.fork;

import dev.reclaim.bench.result.Latency;
import dev.reclaim.bench.workload.Worker;
import java.time.Duration;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.LongAccumulator;
import org.HdrHistogram.Histogram;

/**
 * Measures filling an empty structure, again and again. A fill lasts from the first thread's start
 * to the last one's end. JMH's single shots would average the threads' times instead, which
 * flatters a fill whose work one thread happened to do alone.
 */
final class FillStudy {
  private final Trial trial;
  private final Protocol.Compare protocol;
  private final Meter meter;
  private final int threads;

  FillStudy(Trial trial, Protocol.Compare protocol) {
    this.trial = trial;
    this.protocol = protocol;
    meter = new Meter(trial);
    threads = trial.workload.threads();
  }

  ForkFigures run() throws Exception {
    Jit.warmUp(protocol.warmup(), this::fillFor);
    Jit.measure(protocol, time -> meter.measure(() -> fillFor(time)));
    if (protocol.latency()) {
      trial.renew();
      Threads.runWorkers(threads, index -> timeInserts(trial.subject().newFiller()));
    }
    return meter.finish();
  }

  /** Fills at least once and until the time is up; returns the inserts per second. */
  private double fillFor(Duration time) throws Exception {
    long end = System.nanoTime() + time.toNanos();
    long inserts = 0;
    long nanos = 0;
    do {
      trial.renew();
      nanos += timeFill();
      inserts += trial.workload.keys();
    } while (System.nanoTime() - end < 0);
    return inserts * 1e9 / Math.max(1, nanos);
  }

  private long timeFill() throws InterruptedException {
    long origin = System.nanoTime();
    LongAccumulator firstStart = new LongAccumulator(Math::min, Long.MAX_VALUE);
    LongAccumulator lastEnd = new LongAccumulator(Math::max, 0);
    Phaser ready = new Phaser(threads);
    Threads.runWorkers(
        threads,
        index -> {
          Worker filler = trial.subject().newFiller();
          ready.arriveAndAwaitAdvance();
          long bytesBefore = Meter.allocatedBytes();
          long start = System.nanoTime() - origin;
          filler.fill();
          long end = System.nanoTime() - origin;
          meter.count(filler.operations(), Meter.allocatedBytes() - bytesBefore);
          if (filler.operations() > 0) {
            firstStart.accumulate(start);
            lastEnd.accumulate(end);
          }
        });
    return lastEnd.get() - firstStart.get();
  }

  private void timeInserts(Worker filler) {
    Histogram nanos = Latency.newHistogram();
    for (long start = System.nanoTime(); filler.fillStep(); start = System.nanoTime()) {
      nanos.recordValue(System.nanoTime() - start);
    }
    meter.addLatency(nanos);
  }
}
