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
import java.util.stream.IntStream;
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
  private final List<Victim> victims;
  private final long pointNanos;
  private final Map<Phase, Work> work = new EnumMap<>(Phase.class);
  private final List<Stall.Interval> stalls = new ArrayList<>();
  private final List<Stall.Sample> timeline = new ArrayList<>();

  private long origin;
  private Garbage peak = Garbage.NONE;
  private long peakBefore;
  private long liveAtStall;
  private long liveBytesAtStall;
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
    victims =
        IntStream.range(0, protocol.stalled())
            .mapToObj(number -> new Victim(trial, protocol, number))
            .toList();
  }

  Stall run() throws Exception {
    warmUp();
    observe(Phase.BEFORE, protocol.time());
    peakBefore = peak.nodes();
    for (int left = protocol.repeat() - 1; left >= 0; left--) {
      boolean endsTheRun = left == 0 && protocol.untilEnd();
      stall(endsTheRun);
      if (!endsTheRun) {
        observe(Phase.AFTER, protocol.time());
      }
    }
    bystanders.stop();
    bystanders.join();
    Threads.join(victims);
    noteExhaustion(System.nanoTime());
    trial.settle();
    long remaining = trial.unreclaimed().nodes();
    if (protocol.untilEnd()) {
      noteDrain(remaining, System.nanoTime());
    }
    Stall figures = figures(remaining);
    trial.check();
    return figures;
  }

  /** Includes a stall, or the JIT would first meet a stall's paths while they are measured. */
  private void warmUp() throws Exception {
    victims.forEach(Victim::start);
    if (protocol.rehearses()) {
      observe(Phase.WARMUP, REHEARSAL);
      victims.forEach(Victim::endRehearsal);
      victims.forEach(Victim::stall);
      observe(Phase.WARMUP, REHEARSAL);
      victims.forEach(Victim::wake);
      Jit.warmUp(
          protocol.warmup(),
          length -> {
            observe(Phase.WARMUP, length);
            bystanders.pause();
          });
      trial.reclaimer.flush();
      bystanders.forgetExhaustion();
    }
    victims.forEach(Victim::endRehearsal);
    timeline.clear();
    peak = Garbage.NONE;
    exhaustedAt = null;
    origin = System.nanoTime();
  }

  private void stall(boolean endsTheRun) throws InterruptedException {
    noteLiveNodes();
    // The phase changes first, so that an operation that the stall blocks is counted in it.
    bystanders.enter(Phase.DURING);
    victims.forEach(Victim::stall);
    long start = System.nanoTime();
    noteLiveNodes();
    observe(Phase.DURING, protocol.stall());
    if (endsTheRun) {
      bystanders.stop();
    }
    drainSeconds = null;
    wokenAt = System.nanoTime();
    victims.forEach(Victim::wake);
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
      Garbage pointPeak = Garbage.NONE;
      while (now - pointEnd < 0) {
        Thread.sleep(SAMPLE_MILLIS);
        pointPeak = pointPeak.max(sample(phase));
        now = System.nanoTime();
      }
      Work point = new Work(bystanders.operations() - operations, now - pointStart);
      operations += point.operations();
      work.merge(phase, point, Work::plus);
      timeline.add(
          new Stall.Sample(
              seconds(now - origin),
              trial.ifOffHeap(pointPeak.nodes()),
              trial.ifOffHeap(pointPeak.bytes()),
              Math.rint(point.perSecond())));
    }
  }

  private Garbage sample(Phase phase) {
    Garbage unreclaimed = trial.unreclaimed();
    long now = System.nanoTime();
    peak = peak.max(unreclaimed);
    if (phase == Phase.AFTER) {
      noteDrain(unreclaimed.nodes(), now);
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
    liveBytesAtStall = Math.max(liveBytesAtStall, stats.bytesInUse() - stats.pendingBytes());
  }

  private Stall figures(long remaining) {
    // Recovery from an anchor replaces the live nodes that a stalled thread would hold back.
    int holders = victims.stream().allMatch(Victim::wasAnchored) ? 0 : stalledThreads();
    OptionalLong bound = trial.reclaimer.unreclaimedBound(liveAtStall * holders);
    OptionalLong boundBytes = trial.reclaimer.unreclaimedBytesBound(liveBytesAtStall * holders);
    return new Stall(
        rate(Phase.BEFORE),
        rate(Phase.DURING),
        work.containsKey(Phase.AFTER) ? rate(Phase.AFTER) : null,
        trial.ifOffHeap(peak.nodes()),
        trial.ifOffHeap(peak.bytes()),
        bound.isPresent() ? trial.ifOffHeap(bound.getAsLong()) : null,
        boundBytes.isPresent() ? trial.ifOffHeap(boundBytes.getAsLong()) : null,
        trial.ifOffHeap(remaining),
        drainSeconds,
        exhaustedAt,
        bystanders.latency(Phase.DURING),
        bystanders.latency(Phase.BEFORE),
        trial.counters(),
        protocol.park().toString(),
        protocol.stalled(),
        stalls,
        timeline);
  }

  /** Counts the parked threads, and the workers that have no core while this thread samples. */
  private int stalledThreads() {
    int cores = Runtime.getRuntime().availableProcessors();
    return victims.size() + Math.max(0, trial.workload.threads() + 1 - cores);
  }

  private double rate(Phase phase) {
    return work.getOrDefault(phase, new Work(0, 0)).perSecond();
  }

  /** Converts to seconds, with whole microseconds. */
  private static double seconds(long nanos) {
    return Math.rint(nanos / 1e3) / 1e6;
  }
}
