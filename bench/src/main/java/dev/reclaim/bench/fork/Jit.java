package dev.reclaim.bench.fork;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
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

  private static final Duration MIN_STRETCH = Duration.ofMillis(100);
  private static final int STRETCHES = 5;

  private static final long POLL_MILLIS = 4;

  /** The longest wait for the compiler. */
  private static final long PATIENCE_NANOS = Duration.ofSeconds(8).toNanos();

  /** Null if the JVM only interprets. */
  private static final @Nullable CompilationMXBean COMPILER =
      ManagementFactory.getCompilationMXBean();

  private static long compiledAtLastRest;

  private Jit() {}

  /** Returns the length of one stretch of a warm-up that is to last at least this long. */
  static Duration stretch(Duration least) {
    Duration share = least.dividedBy(STRETCHES);
    return share.compareTo(MIN_STRETCH) > 0 ? share : MIN_STRETCH;
  }

  /** Runs stretches for at least this long in all, and then until one is quiet. Zero runs none. */
  static void warmUp(Duration least, Stretch work) throws Exception {
    for (WarmUp warmUp = new WarmUp(least); !warmUp.isOver(); ) {
      long start = System.nanoTime();
      work.run(stretch(least));
      warmUp.add(new Slice(0, (System.nanoTime() - start) / 1e9, 0, 0).plus(rest()));
    }
  }

  /** Leaves the cores to the compiler until it has caught up; returns its time since last asked. */
  static Slice rest() throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    while (isCompiling() && System.nanoTime() - deadline < 0) {
      Thread.sleep(POLL_MILLIS);
    }
    long before = compiledAtLastRest;
    compiledAtLastRest = compiledMillis();
    return new Slice(0, 0, 0, (compiledAtLastRest - before) / 1e3);
  }

  /** Returns the time of the compilations that have ended. */
  private static long compiledMillis() {
    return COMPILER != null && COMPILER.isCompilationTimeMonitoringSupported()
        ? COMPILER.getTotalCompilationTime()
        : 0;
  }

  /** The compiler's queue lists methods as {@code Class::name}. */
  private static boolean isCompiling() {
    return Diagnostics.run("compilerQueue").contains("::");
  }
}
