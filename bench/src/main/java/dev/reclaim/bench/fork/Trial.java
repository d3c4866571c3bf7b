package dev.reclaim.bench.fork;

import dev.reclaim.Reclaimer;
import dev.reclaim.ReclaimerBuilder;
import dev.reclaim.Stats;
import dev.reclaim.bench.result.Machine;
import dev.reclaim.bench.spi.Structure;
import dev.reclaim.bench.workload.CellFailure;
import dev.reclaim.bench.workload.Keys;
import dev.reclaim.bench.workload.Kind;
import dev.reclaim.bench.workload.Subject;
import dev.reclaim.bench.workload.Workload;
import dev.reclaim.spi.Scheme;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A fork's reclaimer and structure, from creation to the final check. */
final class Trial {
  final Workload workload;
  final Reclaimer reclaimer;

  private final Structure<?> structure;
  private final long capacity;
  private final Kind kind;
  private final Keys keys;
  private final long memoryLimit = Machine.physicalMemory() / 2;

  private volatile @Nullable Subject subject;
  private volatile @Nullable AutoCloseable background;
  private volatile @Nullable Supplier<AutoCloseable> starter;

  Trial(Job job) throws ReflectiveOperationException {
    Scheme scheme =
        Class.forName(job.schemeClass()).asSubclass(Scheme.class).getConstructor().newInstance();
    ReclaimerBuilder builder = Reclaimer.builder(scheme);
    job.settings().forEach(builder::set);
    reclaimer = builder.build();
    structure = job.structure().resolve(ClassLoader.getSystemClassLoader());
    workload = job.workload();
    capacity = structure.isOnHeap() ? workload.keys() : job.capacity();
    kind = Kind.of(structure.type());
    keys = new Keys(workload, kind, structure.hasLinearSearch());
  }

  Subject subject() {
    return Objects.requireNonNull(subject);
  }

  boolean isOnHeap() {
    return structure.isOnHeap();
  }

  /** Creates an empty structure, after checking and closing the one before it. */
  void renew() throws Exception {
    if (subject != null) {
      stopBackground();
      check();
    }
    create(structure);
  }

  /** Creates the structure at its steady size. */
  void prefill() throws Exception {
    renew();
    int threads = Math.min(workload.threads(), Runtime.getRuntime().availableProcessors());
    Threads.runWorkers(threads, index -> subject().newFiller().fill());
  }

  /** Samples the garbage, and gives up before it brings the machine down. */
  long unreclaimed() {
    Stats stats = reclaimer.stats();
    if (stats.bytesInUse() > memoryLimit) {
      throw new CellFailure(
          "Nodes filled half of the machine's memory, "
              + stats.pending()
              + " of them unreclaimed; use a shorter time or a smaller --capacity");
    }
    return stats.pending();
  }

  /** Returns a count of nodes, or null for a structure that has none. */
  @Nullable Long nodes(long count) {
    return isOnHeap() ? null : count;
  }

  Map<String, Long> counters() {
    return isOnHeap() ? Map.of() : new TreeMap<>(reclaimer.stats().counters());
  }

  /** Stops the background work and frees what can be. The workers must have stopped. */
  void settle() throws Exception {
    stopBackground();
    reclaimer.flush();
  }

  /** Like {@link #check}, and returns the bytes per entry that the settled structure took. */
  double weighAndCheck() throws Exception {
    long entries = Math.max(1, subject().entries());
    long with = isOnHeap() ? liveHeap() : reclaimer.stats().bytesInUse();
    check();
    long without = isOnHeap() ? liveHeap() : 0;
    return (double) Math.max(0, with - without) / entries;
  }

  private <T extends AutoCloseable> void create(Structure<T> described) {
    T instance = described.create(reclaimer, capacity);
    subject = new Subject(instance, kind, workload, keys);
    starter = () -> described.startBackground(instance);
    startBackground();
  }

  /** Starts the structure's background work, which must not be running. */
  void startBackground() {
    background = Objects.requireNonNull(starter).get();
  }

  void stopBackground() throws Exception {
    AutoCloseable running = background;
    background = null;
    if (running != null) {
      running.close();
    }
  }

  /** Checks the contents, then closes the structure and lets go of it. */
  void check() throws Exception {
    subject().verify();
    subject().structure().close();
    subject = null;
    starter = null;
  }

  private static long liveHeap() {
    // Fetched before collecting, or what that allocates for good would count the second time only.
    List<MemoryPoolMXBean> pools = ManagementFactory.getMemoryPoolMXBeans();
    ManagementFactory.getMemoryMXBean().gc();
    long bytes = 0;
    for (MemoryPoolMXBean pool : pools) {
      MemoryUsage afterCollection = pool.getCollectionUsage();
      bytes += afterCollection == null ? 0 : afterCollection.getUsed();
    }
    return bytes;
  }
}
