package dev.reclaim.bench.fork;

import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;

/** One JVM's part in a comparison: it does what each {@link Cue} says, and waits for the next. */
final class Turns {

  private final Job job;
  private final Protocol.Compare protocol;
  private final Meter meter;
  private final Load load;

  Turns(Job job, Protocol.Compare protocol) throws Exception {
    this.job = job;
    this.protocol = protocol;
    Trial trial = new Trial(job);
    meter = new Meter(trial);
    load =
        job.workload().mix().isSteady()
            ? new SteadyLoad(trial, protocol, meter)
            : new FillLoad(trial, protocol, meter);
  }

  /** Replies once when the JVM has started, and then to every cue but the last. */
  ForkFigures take(BlockingQueue<Cue> cues, Consumer<Slice> replies) throws Exception {
    replies.accept(Jit.rest());
    for (Cue cue = cues.take(); cue != Cue.FINISH; cue = cues.take()) {
      replies.accept(
          switch (cue) {
            case PREPARE -> prepare();
            case WARM -> warm();
            case MEASURE -> measure();
            case TIME -> time();
            case REST, FINISH -> Jit.rest();
          });
    }
    load.release();
    return meter.finish();
  }

  private Slice prepare() throws Exception {
    if (!job.otherSchemeClasses().isEmpty()) {
      Rehearsal.run(job, protocol.warmup());
    }
    load.prepare();
    return Slice.NONE;
  }

  private Slice warm() throws Exception {
    long start = System.nanoTime();
    long nanos;
    do {
      meter.watch(load, false);
      nanos = System.nanoTime() - start;
    } while (nanos < Jit.stretch(protocol.warmup()).toNanos());
    return new Slice(0, nanos / 1e9, 0, 0);
  }

  private Slice time() throws Exception {
    load.timeOperations();
    return Slice.NONE;
  }

  /** What a slice gave the JIT to do is finished before the next JVM has its turn. */
  private Slice measure() throws Exception {
    return meter.watch(load, true).plus(Jit.rest());
  }
}
