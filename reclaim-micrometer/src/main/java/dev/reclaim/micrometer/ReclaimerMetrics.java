package dev.reclaim.micrometer;

import dev.reclaim.Reclaimer;
import dev.reclaim.Stats;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.BaseUnits;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Publishes a reclaimer's {@link Stats} as meters whose names begin with {@code reclaim}.
 *
 * <pre>{@code
 * new ReclaimerMetrics(reclaimer, "orders").bindTo(registry);
 * }</pre>
 *
 * <p>The meters are read when the registry asks, and cost the reclaimer's operations nothing. Reads
 * within a tenth of a second share one snapshot. The registry does not keep the reclaimer
 * reachable. This class is thread-safe.
 */
public final class ReclaimerMetrics implements MeterBinder, AutoCloseable {
  private final Reclaimer reclaimer;
  private final Tags tags;
  private final List<Binding> bindings = new ArrayList<>();

  /**
   * Prepares meters with the tags {@code reclaimer} and {@code scheme}.
   *
   * @param name the value of the tag {@code reclaimer}, which tells this reclaimer from others
   */
  public ReclaimerMetrics(Reclaimer reclaimer, String name) {
    this(reclaimer, name, Tags.empty());
  }

  /** Prepares meters that have further tags. */
  public ReclaimerMetrics(Reclaimer reclaimer, String name, Iterable<Tag> tags) {
    this.reclaimer = Objects.requireNonNull(reclaimer, "reclaimer");
    this.tags =
        Tags.of(Objects.requireNonNull(tags, "tags"))
            .and("reclaimer", Objects.requireNonNull(name, "name"))
            .and("scheme", reclaimer.name());
  }

  /**
   * Registers the meters. A second call with the same registry does nothing.
   *
   * @throws IllegalArgumentException if another binder's meters have the same tags there, in which
   *     case the registry would go on reporting that binder's reclaimer
   */
  @Override
  public synchronized void bindTo(MeterRegistry registry) {
    if (bindings.stream().anyMatch(binding -> binding.registry.equals(registry))) {
      return;
    }
    if (registry.find("reclaim.nodes.pending").tags(tags).meter() != null) {
      throw new IllegalArgumentException(
          "The registry already has a reclaimer's meters with the tags "
              + tags
              + ": choose another name, or close the earlier ReclaimerMetrics");
    }
    Binding to = new Binding(registry);
    bindings.add(to);
    to.counter("nodes.allocated", "Nodes ever allocated", Stats::allocated);
    to.counter("nodes.retired", "Nodes ever retired", Stats::retired);
    to.counter("nodes.freed", "Nodes ever freed", Stats::freed);
    to.counter("nodes.abandoned", "Nodes still in use when their pool went", Stats::abandoned);
    to.gauge("nodes.used", "Nodes allocated and not yet freed", Stats::inUse);
    to.gauge("nodes.pending", "Nodes retired and not yet freed", Stats::pending);
    to.bytes("memory.used", "Memory of the nodes in use", Stats::bytesInUse);
    to.bytes("memory.pending", "Memory of the pending nodes", Stats::pendingBytes);
    to.bytes("memory.mapped", "Native memory taken", Stats::bytesMapped);
    to.gauge("guards.open", "Guards that are open", Stats::openGuards);
    to.gauge("guards.existing", "Guards, open or idle", Stats::guards);
    to.gauge("pools.open", "Pools not yet released", stats -> stats.pools().size());
    to.gauge("pools.fullest", "Share in use of the fullest pool", ReclaimerMetrics::fullest);
    for (String figure : reclaimer.stats().counters().keySet()) {
      to.gauge(
          "scheme." + figure.replace('-', '.'),
          "A figure of the scheme's own",
          stats -> stats.counters().getOrDefault(figure, 0L));
    }
  }

  /** Removes the meters from every registry. It does not close the reclaimer. */
  @Override
  public synchronized void close() {
    bindings.forEach(binding -> binding.meters.forEach(binding.registry::remove));
    bindings.clear();
  }

  private static double fullest(Stats stats) {
    return stats.pools().stream()
        .mapToDouble(pool -> (double) pool.inUse() / pool.capacity())
        .max()
        .orElse(0);
  }

  /** The meters in one registry. */
  private final class Binding {
    private final MeterRegistry registry;
    private final RecentStats recent;
    private final List<Meter> meters = new ArrayList<>();

    Binding(MeterRegistry registry) {
      this.registry = registry;
      this.recent = new RecentStats(registry.config().clock());
    }

    void counter(String name, String description, ToDoubleFunction<Stats> figure) {
      meters.add(
          FunctionCounter.builder("reclaim." + name, reclaimer, reader(recent, figure))
              .description(description)
              .tags(tags)
              .register(registry));
    }

    void gauge(String name, String description, ToDoubleFunction<Stats> figure) {
      addGauge(name, null, description, figure);
    }

    void bytes(String name, String description, ToDoubleFunction<Stats> figure) {
      addGauge(name, BaseUnits.BYTES, description, figure);
    }

    private void addGauge(
        String name, @Nullable String unit, String description, ToDoubleFunction<Stats> figure) {
      meters.add(
          Gauge.builder("reclaim." + name, reclaimer, reader(recent, figure))
              .baseUnit(unit)
              .description(description)
              .tags(tags)
              .register(registry));
    }
  }

  /** Static, because a meter holds its function strongly and its reclaimer only weakly. */
  private static ToDoubleFunction<Reclaimer> reader(
      RecentStats recent, ToDoubleFunction<Stats> figure) {
    return reclaimer -> figure.applyAsDouble(recent.of(reclaimer));
  }
}
