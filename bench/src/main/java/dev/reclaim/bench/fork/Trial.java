package dev.reclaim.bench.fork;

import dev.reclaim.Reclaimer;
import dev.reclaim.ReclaimerBuilder;
import dev.reclaim.Stats;
import dev.reclaim.bench.catalog.ImmediateScheme;
import dev.reclaim.bench.result.Machine;
import dev.reclaim.bench.spi.Sizing;
import dev.reclaim.bench.spi.Structure;
import dev.reclaim.bench.workload.CellFailure;
import dev.reclaim.bench.workload.Keys;
import dev.reclaim.bench.workload.Kind;
import dev.reclaim.bench.workload.Subject;
import dev.reclaim.bench.workload.Workload;
import dev.reclaim.spi.Scheme;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A fork's reclaimer and structure, from creation to the final check. */
final class Trial {
  /** Fewer entries stay in the cache, and emptying them takes far less time than a collection. */
  private static final long UNCACHED_KEYS = 50_000;

  final Workload workload;
  final Reclaimer reclaimer;

  private final Structure<?> structure;
  private final long capacity;
  private final Sizing sizing;

  /** Whether this is a fetched peer, whose heap says little about its size. */
  private final boolean isHeavy;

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
    capacity = job.capacity();
    sizing = workload.sizing();
    isHeavy = job.structure().heavyPeer().isPresent();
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
    int cores = Runtime.getRuntime().availableProcessors();
    Threads.runWorkers(
        ImmediateScheme.created(reclaimer) ? 1 : Math.min(workload.threads(), cores),
        index -> subject().newFiller().fill());
    subject().filled();
    if (isOnHeap() && (workload.mix().isSteady() || workload.keys() >= UNCACHED_KEYS)) {
      HeapLayout.tidy();
    }
    if (workload.threads() > 1) {
      ImmediateScheme.stopFreeing(reclaimer);
    }
  }

  /** Samples the garbage, and gives up before it brings the machine down. */
  Garbage unreclaimed() {
    Stats stats = reclaimer.stats();
    if (stats.bytesInUse() > memoryLimit) {
      throw new CellFailure(
          "Nodes filled half of the machine's memory, "
              + stats.pending()
              + " of them unreclaimed; use a shorter time or a smaller --capacity");
    }
    return new Garbage(stats.pending(), stats.pendingBytes());
  }

  /** Returns a count of nodes or of their bytes, or null for a structure that has no nodes. */
  @Nullable Long ifOffHeap(long count) {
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

  /** Like {@link #check}, and closes the reclaimer too; returns what the settled structure took. */
  Weight checkAndWeigh() throws Exception {
    long entries = subject().entries();
    // A check leaves traces in memory, so it comes first, but for a queue, which it empties.
    if (!kind.isQueue()) {
      subject().verify();
    }
    long payload = subject().payloadBytes();
    Footprint.resident(); // The first call loads classes, which are no part of the structure.
    long with = isOnHeap() ? Footprint.liveHeap() : reclaimer.stats().bytesInUse();
    Long before = Footprint.resident();
    if (kind.isQueue()) {
      subject().verify();
    }
    close();
    reclaimer.close();
    Long after = Footprint.resident();
    long heap = isOnHeap() ? Math.max(0, with - Footprint.liveHeap()) : 0;
    Long resident = before == null || after == null ? null : Math.max(0, before - after) + heap;
    if (kind == Kind.ALLOCATOR && resident != null && resident < payload) {
      resident = null; // It keeps its memory when closed, or its new blocks are still untouched.
    }
    return new Weight(
        perEntry(isHeavy ? null : Long.valueOf(isOnHeap() ? heap : with), entries),
        perEntry(resident, entries),
        perEntry(kind.hasPayload() ? payload : null, entries),
        before);
  }

  private static @Nullable Double perEntry(@Nullable Long bytes, long entries) {
    return bytes == null || entries == 0 ? null : (double) bytes / entries;
  }

  private <T extends AutoCloseable> void create(Structure<T> described) {
    T instance = described.create(reclaimer, capacity, sizing);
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
    close();
  }

  private void close() throws Exception {
    subject().structure().close();
    subject = null;
    starter = null;
  }
}
