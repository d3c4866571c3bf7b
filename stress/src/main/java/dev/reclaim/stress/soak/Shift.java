package dev.reclaim.stress.soak;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** One JVM of the soak: passes over all structures under one scheme, until the time is up. */
public final class Shift {
  /** Starts the line that tells the parent how many operations ran. */
  static final String OPERATIONS = "operations=";

  private static final Path STATUS = Path.of("/proc/self/status");
  private static final int PASSES = 25;

  /** What the JIT and malloc's own free lists may still add after the first third of a shift. */
  private static final long SLACK_MIB = 48;

  /** A shift that overruns by this much is taken to hang. */
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private Shift() {}

  /** Takes the scheme, the milliseconds to run and the seed. Throws at the first fault. */
  public static void main(String[] args) throws IOException {
    String scheme = args[0];
    Duration length = Duration.ofMillis(Long.parseLong(args[1]));
    SplittableRandom random = new SplittableRandom(Long.parseLong(args[2]));
    Duration roundLength = length.dividedBy((long) PASSES * Kind.ALL.size());
    Totals totals = new Totals();
    List<Long> resident = new ArrayList<>();
    failIfRunningAfter(length.plus(PATIENCE));
    long start = System.nanoTime();
    do {
      for (Kind kind : Kind.ALL) {
        new Round(scheme, kind, random.nextLong(), totals).run(roundLength);
      }
      resident.add(residentMib());
    } while (System.nanoTime() - start < length.toNanos());

    long settled = resident.get(resident.size() / 3);
    // The least of three, since one can fall in a compilation. A leak would raise them all.
    long last =
        Collections.min(resident.subList(Math.max(0, resident.size() - 3), resident.size()));
    System.out.printf(
        Locale.ROOT,
        "%s, %s mode, seed %s: %s; resident MiB %d after a third, %d at the end%n",
        scheme,
        Staller.CHECKED ? "checked" : "production",
        args[2],
        totals,
        settled,
        last);
    Checks.that(last <= settled + SLACK_MIB, "process memory grew, in MiB by pass: ", resident);
    System.out.println(OPERATIONS + totals.operations.sum());
  }

  private static void failIfRunningAfter(Duration limit) {
    Runnable report =
        () -> {
          System.out.println("The shift hangs. Its threads:");
          for (ThreadInfo thread :
              ManagementFactory.getThreadMXBean().dumpAllThreads(false, false)) {
            System.out.print(thread);
          }
          System.exit(1);
        };
    CompletableFuture.delayedExecutor(limit.toSeconds(), TimeUnit.SECONDS).execute(report);
  }

  /** Returns 0 on systems other than Linux. */
  private static long residentMib() throws IOException {
    if (!Files.exists(STATUS)) {
      return 0;
    }
    return Files.readAllLines(STATUS).stream()
        .filter(line -> line.startsWith("VmRSS:"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
        .sum();
  }
}
