package dev.reclaim.bench.fork;

import dev.reclaim.Stats;
import dev.reclaim.bench.fork.Bystanders.Phase;
import dev.reclaim.bench.result.Stall;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Conducts a stall study from the fork's main thread, which also takes the samples. */
final class StallStudy {
  private static final long SAMPLE_MILLIS = 2;
  private static final long TIMELINE_POINTS = 200;
  private static final long MIN_POINT_NANOS = 10_000_000;

  private static final Duration REHEARSAL = Duration.ofMillis(150);

  /** The work done in some stretch of time. */
  private record Work(long operations, long nanos) {
    Work plus(Work other) {
      return new Work(operations + other.operations, nanos + other.nanos);
    }

    double perSecond() {
      return operations * 1e9 / Math.max(1, nanos);
    }
  }

  private final Trial trial;
  private final Protocol.Stalls protocol;
  private final Bystanders bystanders;
  private final Victim victim;
  private final long pointNanos;
  private final Map<Phase, Work> work = new EnumMap<>(Phase.class);
  private final List<Stall.Interval> stalls = new ArrayList<>();
  private final List<Stall.Sample> timeline = new ArrayList<>();

  private long origin;
  private long peak;
  private long peakBefore;
  private long liveAtStall;
  private long wokenAt;
  private @Nullable Double drainSeconds;
  private @Nullable Double exhaustedAt;

  /** Fills the structure and starts the workload. */
  StallStudy(Trial trial, Protocol.Stalls protocol) throws Exception {
    this.trial = trial;
    this.protocol = protocol;
    Duration measured = protocol.length().minus(protocol.warmup());
    pointNanos = Math.max(MIN_POINT_NANOS, measured.toNanos() / TIMELINE_POINTS);
    trial.prefill();
    bystanders = new Bystanders(trial);
    victim = new Victim(trial, protocol);
  }

  Stall run() throws Exception {
    warmUp();
    observe(Phase.BEFORE, protocol.time());
    peakBefore = peak;
    for (int left = protocol.repeat() - 1; left >= 0; left--) {
      boolean endsTheRun = left == 0 && protocol.untilEnd();
      stall(endsTheRun);
      if (!endsTheRun) {
        observe(Phase.AFTER, protocol.time());
      }
    }
    bystanders.stop();
    bystanders.join();
    victim.join();
    noteExhaustion(System.nanoTime());
    trial.settle();
    long remaining = trial.unreclaimed();
    if (protocol.untilEnd()) {
      noteDrain(remaining, System.nanoTime());
    }
    Stall figures = figures(remaining);
    trial.check();
    return figures;
  }

  /** Includes a stall, or the JIT would first meet a stall's paths while they are measured. */
  private void warmUp() throws Exception {
    victim.start();
    if (protocol.rehearses()) {
      observe(Phase.WARMUP, REHEARSAL);
      victim.endRehearsal();
      victim.stall();
      observe(Phase.WARMUP, REHEARSAL);
      victim.wake();
      Jit.warmUp(
          protocol.warmup(),
          length -> {
            observe(Phase.WARMUP, length);
            bystanders.pause();
          });
      trial.reclaimer.flush();
      bystanders.forgetExhaustion();
    }
    victim.endRehearsal();
    timeline.clear();
    peak = 0;
    exhaustedAt = null;
    origin = System.nanoTime();
  }

  private void stall(boolean endsTheRun) throws InterruptedException {
    noteLiveNodes();
    // The phase changes first, so that an operation that the stall blocks is counted in it.
    bystanders.enter(Phase.DURING);
    victim.stall();
    long start = System.nanoTime();
    noteLiveNodes();
    observe(Phase.DURING, protocol.stall());
    if (endsTheRun) {
      bystanders.stop();
    }
    drainSeconds = null;
    wokenAt = System.nanoTime();
    victim.wake();
    stalls.add(new Stall.Interval(seconds(start - origin), seconds(wokenAt - origin)));
  }

  /** Samples for this long, and adds to the timeline and to the phase's work. */
  private void observe(Phase phase, Duration length) throws InterruptedException {
    bystanders.enter(phase);
    long now = System.nanoTime();
    long end = now + length.toNanos();
    long operations = bystanders.operations();
    while (now - end < 0) {
      long pointStart = now;
      // The last point takes in what is left, since a very short one would have a wild rate.
      long pointEnd = end - now < 2 * pointNanos ? end : now + pointNanos;
      long pointPeak = 0;
      while (now - pointEnd < 0) {
        Thread.sleep(SAMPLE_MILLIS);
        pointPeak = Math.max(pointPeak, sample(phase));
        now = System.nanoTime();
      }
      Work point = new Work(bystanders.operations() - operations, now - pointStart);
      operations += point.operations();
      work.merge(phase, point, Work::plus);
      timeline.add(
          new Stall.Sample(
              seconds(now - origin), trial.nodes(pointPeak), Math.rint(point.perSecond())));
    }
  }

  private long sample(Phase phase) {
    long unreclaimed = trial.unreclaimed();
    long now = System.nanoTime();
    peak = Math.max(peak, unreclaimed);
    if (phase == Phase.AFTER) {
      noteDrain(unreclaimed, now);
    }
    noteExhaustion(now);
    return unreclaimed;
  }

  private void noteExhaustion(long now) {
    if (exhaustedAt == null && bystanders.exhausted()) {
      exhaustedAt = seconds(now - origin);
    }
  }

  private void noteDrain(long unreclaimed, long now) {
    if (drainSeconds == null && unreclaimed <= peakBefore && !trial.isOnHeap()) {
      drainSeconds = seconds(now - wokenAt);
    }
  }

  private void noteLiveNodes() {
    Stats stats = trial.reclaimer.stats();
    liveAtStall = Math.max(liveAtStall, stats.inUse() - stats.pending());
  }

  private Stall figures(long remaining) {
    // Recovery from an anchor replaces the live nodes that a stalled thread would hold back.
    long held = victim.wasAnchored() ? 0 : liveAtStall * stalledThreads();
    OptionalLong bound = trial.reclaimer.unreclaimedBound(held);
    return new Stall(
        rate(Phase.BEFORE),
        rate(Phase.DURING),
        work.containsKey(Phase.AFTER) ? rate(Phase.AFTER) : null,
        trial.nodes(peak),
        bound.isPresent() ? trial.nodes(bound.getAsLong()) : null,
        trial.nodes(remaining),
        drainSeconds,
        exhaustedAt,
        bystanders.latency(Phase.DURING),
        bystanders.latency(Phase.BEFORE),
        trial.counters(),
        protocol.park().toString(),
        stalls,
        timeline);
  }

  /** Counts the parked thread, and the workers that have no core while this thread samples. */
  private int stalledThreads() {
    int cores = Runtime.getRuntime().availableProcessors();
    return 1 + Math.max(0, trial.workload.threads() + 1 - cores);
  }

  private double rate(Phase phase) {
    return work.getOrDefault(phase, new Work(0, 0)).perSecond();
  }

  /** Converts to seconds, with whole microseconds. */
  private static double seconds(long nanos) {
    return Math.rint(nanos / 1e3) / 1e6;
  }
}
