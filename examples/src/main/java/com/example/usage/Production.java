package com.example.usage;

import dev.reclaim.Reclaimer;
import dev.reclaim.Stats;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import jdk.jfr.consumer.RecordingStream;
import org.agrona.ErrorHandler;
import org.agrona.concurrent.AgentRunner;
import org.agrona.concurrent.SleepingMillisIdleStrategy;

/** Metrics, alerts and background reclamation. */
public final class Production {
  private Production() {}

  /** Passes one snapshot to a metrics library, as names and values. */
  public static void report(Reclaimer reclaimer, ObjLongConsumer<String> metrics) {
    Stats stats = reclaimer.stats();
    long fullest =
        stats.pools().stream().mapToLong(p -> 100 * p.inUse() / p.capacity()).max().orElse(0);
    metrics.accept("reclaim.fullest-pool.percent", fullest);
    metrics.accept("reclaim.nodes.pending", stats.pending());
    metrics.accept("reclaim.nodes.in-use", stats.inUse());
    metrics.accept("reclaim.nodes.retired", stats.retired());
    metrics.accept("reclaim.bytes.mapped", stats.bytesMapped());
    metrics.accept("reclaim.guards.open", stats.openGuards());
    stats.counters().forEach((name, value) -> metrics.accept("reclaim." + name, value));
  }

  /** Logs each exhaustion of a pool, until the stream is closed. */
  public static RecordingStream logExhaustion(Consumer<String> log) {
    RecordingStream events = new RecordingStream();
    events.enable("dev.reclaim.PoolExhaustion");
    events.onEvent(
        "dev.reclaim.PoolExhaustion",
        e -> log.accept(e.getString("pool") + " is full, " + e.getLong("pending") + " pending"));
    events.startAsync();
    return events;
  }

  /** Moves scanning and freeing to a thread of their own, until the runner is closed. */
  public static AgentRunner startAgent(Reclaimer reclaimer, ErrorHandler errors) {
    AgentRunner runner =
        new AgentRunner(new SleepingMillisIdleStrategy(1), errors, null, reclaimer.newAgent());
    AgentRunner.startOnThread(runner);
    return runner;
  }
}
