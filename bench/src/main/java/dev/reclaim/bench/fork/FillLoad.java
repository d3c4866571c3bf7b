package dev.reclaim.bench.fork;

import dev.reclaim.bench.result.Latency;
import dev.reclaim.bench.workload.Worker;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.LongAccumulator;
import org.HdrHistogram.Histogram;

/**
 * Measures filling an empty structure, or emptying a full one, again and again. A fill lasts from
 * the first thread's start to the last one's end. JMH's single shots would average the threads'
 * times instead, which flatters a fill whose work one thread happened to do alone.
 */
final class FillLoad implements Load {
  private final Trial trial;
  private final Protocol.Compare protocol;
  private final Meter meter;
  private final int threads;
  private final boolean drains;

  FillLoad(Trial trial, Protocol.Compare protocol, Meter meter) {
    this.trial = trial;
    this.protocol = protocol;
    this.meter = meter;
    threads = trial.workload.threads();
    drains = trial.workload.mix().drains();
  }

  @Override
  public void prepare() {}

  /** Fills at least once, and until the slice's time is up. */
  @Override
  public Slice run() throws Exception {
    long end = System.nanoTime() + protocol.slice().toNanos();
    Slice fills = Slice.NONE;
    do {
      reset();
      double paused = Meter.pausedSeconds();
      double seconds = Math.max(1, timeFill()) / 1e9;
      fills =
          fills.plus(
              new Slice(
                  (double) trial.workload.keys(), seconds, Meter.pausedSeconds() - paused, 0));
    } while (System.nanoTime() - end < 0);
    trial.stopBackground();
    return fills;
  }

  @Override
  public void timeOperations() throws Exception {
    reset();
    Threads.runWorkers(threads, index -> timeSteps(trial.subject().newFiller()));
  }

  private void reset() throws Exception {
    if (drains) {
      trial.prefill();
    } else {
      trial.renew();
    }
  }

  private boolean step(Worker worker) {
    return drains ? worker.drainStep() : worker.fillStep();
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
          for (boolean more = true; more; ) {
            more = step(filler);
          }
          long end = System.nanoTime() - origin;
          meter.count(filler.operations(), Meter.allocatedBytes() - bytesBefore);
          if (filler.operations() > 0) {
            firstStart.accumulate(start);
            lastEnd.accumulate(end);
          }
        });
    return lastEnd.get() - firstStart.get();
  }

  private void timeSteps(Worker filler) {
    Histogram nanos = Latency.newHistogram();
    for (long start = System.nanoTime(); step(filler); start = System.nanoTime()) {
      nanos.recordValue(System.nanoTime() - start);
    }
    meter.addLatency(nanos);
  }
}
