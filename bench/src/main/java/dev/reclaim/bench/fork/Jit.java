package dev.reclaim.bench.fork;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import javax.management.JMException;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the JIT out of what is measured. A structure inlined with its scheme is a large method that
 * takes a good part of a second to compile, and is compiled again when a rare path is first taken.
 * With a worker on every core that goes on for seconds, so a fixed warm-up would either be long or
 * time code that is half compiled.
 */
final class Jit {
  /** Runs a workload for about this long, and returns when its threads are at rest. */
  interface Stretch {
    void run(Duration length) throws Exception;
  }

  private static final Duration MIN_STRETCH = Duration.ofMillis(150);
  private static final int STRETCHES = 5;
  private static final int ATTEMPTS = 3;
  private static final long POLL_MILLIS = 10;

  /** How much longer than it was asked to a warm-up may take. */
  private static final long PATIENCE_NANOS = Duration.ofSeconds(8).toNanos();

  /** A stretch was quiet if compiling took no more than one part in this many of its time. */
  private static final int QUIET_SHARE = 10;

  /** Null if the JVM only interprets. */
  private static final @Nullable CompilationMXBean COMPILER =
      ManagementFactory.getCompilationMXBean();

  private Jit() {}

  /** Runs stretches for at least this long in all, and then until one is quiet. Zero runs none. */
  static void warmUp(Duration least, Stretch work) throws Exception {
    Duration share = least.dividedBy(STRETCHES);
    Duration length = share.compareTo(MIN_STRETCH) > 0 ? share : MIN_STRETCH;
    long left = least.toNanos();
    long deadline = System.nanoTime() + left + PATIENCE_NANOS;
    for (boolean done = least.isZero(); !done; ) {
      Outcome outcome = watch(work, length, deadline);
      left -= outcome.nanos();
      done = left <= 0 && (outcome.quiet() || System.nanoTime() - deadline > 0);
    }
  }

  /** Measures; after a warm-up, does so again unless that was quiet. The last attempt counts. */
  static void measure(Protocol.Compare protocol, Stretch work) throws Exception {
    for (int attempt = 1; attempt < ATTEMPTS && !protocol.warmup().isZero(); attempt++) {
      long deadline = System.nanoTime() + protocol.time().toNanos() + PATIENCE_NANOS;
      if (watch(work, protocol.time(), deadline).quiet()) {
        return;
      }
    }
    work.run(protocol.time());
  }

  private record Outcome(long nanos, boolean quiet) {}

  /** Runs a stretch, and then leaves the cores to the compiler until it has caught up. */
  private static Outcome watch(Stretch work, Duration length, long deadline) throws Exception {
    long compiledBefore = compiledMillis();
    long start = System.nanoTime();
    work.run(length);
    long nanos = System.nanoTime() - start;
    while (isCompiling() && System.nanoTime() - deadline < 0) {
      Thread.sleep(POLL_MILLIS);
    }
    Duration compiling = Duration.ofMillis(compiledMillis() - compiledBefore);
    return new Outcome(nanos, compiling.toNanos() * QUIET_SHARE <= nanos);
  }

  /** Returns the time of the compilations that have ended. */
  private static long compiledMillis() {
    return COMPILER != null && COMPILER.isCompilationTimeMonitoringSupported()
        ? COMPILER.getTotalCompilationTime()
        : 0;
  }

  /** Asks what {@code jcmd Compiler.queue} does, which lists methods as {@code Class::name}. */
  private static boolean isCompiling() {
    try {
      ObjectName commands = new ObjectName("com.sun.management:type=DiagnosticCommand");
      Object queue =
          ManagementFactory.getPlatformMBeanServer().invoke(commands, "compilerQueue", null, null);
      return String.valueOf(queue).contains("::");
    } catch (JMException notHotSpot) {
      return false;
    }
  }
}
