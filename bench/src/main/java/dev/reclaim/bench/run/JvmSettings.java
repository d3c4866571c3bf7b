package dev.reclaim.bench.run;

import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.result.Machine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The settings under which a JVM gives its best throughput, and the memory that it then takes. */
final class JvmSettings {
  private static final long BARE_JVM_BYTES = 128L << 20;
  private static final long MIN_PEER_HEAP = 512L << 20;
  private static final long PEER_HEAP_PER_KEY = 448;
  private static final long OFF_HEAP_PER_KEY = 96;

  /** A guess at what piles up in a JVM whose reclaimer never frees. */
  private static final long LEAKED_BYTES = 1L << 30;

  private static final Pattern COLLECTOR =
      Pattern.compile("-XX:\\+Use(Serial|Parallel|G1|Z|Shenandoah|Epsilon)GC");
  private static final Pattern HEAP_SIZE =
      Pattern.compile("-Xm[sx]|-XX:(Max|Initial)(HeapSize|RAM)");

  private JvmSettings() {}

  /** Returns the defaults that the user's flags leave open, and then those flags. */
  static List<String> flags(Task task, List<String> given) {
    List<String> flags = new ArrayList<>();
    if (!isChosen(COLLECTOR, given)) {
      // It has the highest throughput, and does no work while the JVM waits for its turn.
      flags.add("-XX:+UseParallelGC");
      if (task.isPeer()) {
        flags.add("-XX:NewRatio=1"); // Half of the heap is young, so collections are rarer.
      }
    }
    if (System.getProperty("os.name").equals("Linux")) {
      flags.add("-XX:+UseTransparentHugePages");
    }
    if (task.isPeer() && !isChosen(HEAP_SIZE, given)) {
      // A roomy heap whose pages are in place, so that a peer pays for neither growth nor faults.
      long mebibytes = peerHeap(task) >> 20;
      flags.addAll(
          List.of("-Xms" + mebibytes + "m", "-Xmx" + mebibytes + "m", "-XX:+AlwaysPreTouch"));
    }
    flags.addAll(given);
    return flags;
  }

  /** Gives huge pages to a peer that takes its memory from glibc. */
  static Map<String, String> environment(Task task) {
    return task.isPeer() ? Map.of("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1") : Map.of();
  }

  /** Estimates the memory of one of the task's JVMs. */
  static long footprint(Task task) {
    if (task.isPeer()) {
      return BARE_JVM_BYTES + peerHeap(task) + (task.heavyPeer().isPresent() ? offHeap(task) : 0);
    }
    boolean leaks = task.cell().reclaimer().equals(Cell.NONE);
    return BARE_JVM_BYTES + offHeap(task) + (leaks ? LEAKED_BYTES : 0);
  }

  private static long offHeap(Task task) {
    return (OFF_HEAP_PER_KEY + 2 * task.workload().entryBytes()) * task.cell().keys();
  }

  /** A heavy peer keeps no objects for its entries, so it needs less. */
  private static long peerHeap(Task task) {
    long perKey =
        task.heavyPeer().isPresent()
            ? OFF_HEAP_PER_KEY * 2
            : PEER_HEAP_PER_KEY + 4 * task.workload().entryBytes();
    return Math.min(MIN_PEER_HEAP + perKey * task.cell().keys(), Machine.physicalMemory() / 2);
  }

  /** A JVM takes flags from its environment too. */
  private static boolean isChosen(Pattern flag, List<String> given) {
    Stream<String> inherited =
        Stream.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
            .map(System::getenv)
            .filter(Objects::nonNull);
    return Stream.concat(given.stream(), inherited).anyMatch(text -> flag.matcher(text).find());
  }
}
