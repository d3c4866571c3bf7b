package dev.reclaim.micrometer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Stats;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.simple.SimpleConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ReclaimerMetricsTest {
  private final MockClock clock = new MockClock();
  private final MeterRegistry registry = new SimpleMeterRegistry(SimpleConfig.DEFAULT, clock);
  private final Reclaimer reclaimer = Reclaimer.create("hazard-fenced");
  private final NodePool pool = reclaimer.pool("nodes", 16, 10_000).build();

  @AfterEach
  void closeReclaimer() {
    reclaimer.close();
  }

  private double read(String meter) {
    return registry.get("reclaim." + meter).meter().measure().iterator().next().getValue();
  }

  private void allocate(int nodes) {
    try (Guard guard = pool.enter()) {
      for (int i = 0; i < nodes; i++) {
        guard.allocate(pool);
      }
    }
  }

  @Test
  void eachMeterShowsItsFigure() {
    new ReclaimerMetrics(reclaimer, "orders").bindTo(registry);
    reclaimer.pool("empty", 16, 10).build();
    allocate(100);
    try (Guard guard = pool.enter()) {
      guard.discard(pool, guard.allocate(pool));
      for (int i = 0; i < 3; i++) {
        guard.retire(pool, guard.allocate(pool));
      }
    }
    Stats stats = reclaimer.stats();
    assertEquals(104, read("nodes.allocated"));
    assertEquals(3, read("nodes.retired"));
    assertEquals(1, read("nodes.freed"));
    assertEquals(3, read("nodes.pending"));
    assertEquals(103, read("nodes.used"));
    assertEquals(stats.bytesInUse(), read("memory.used"));
    assertEquals(3 * 16, read("memory.pending"));
    assertEquals(stats.bytesMapped(), read("memory.mapped"));
    assertEquals(0, read("guards.open"));
    assertEquals(stats.guards(), read("guards.existing"));
    assertEquals(2, read("pools.open"));
    assertEquals(0.0103, read("pools.fullest"), 1e-9);
    assertEquals(0, read("scheme.asymmetric.fence"));
  }

  @Test
  void goesOnReportingOnceTheReclaimerIsClosed() {
    new ReclaimerMetrics(reclaimer, "orders").bindTo(registry);
    allocate(5);
    reclaimer.close();
    assertEquals(5, read("nodes.abandoned"));
    assertEquals(0, read("memory.mapped"));
    assertEquals(0, read("pools.fullest"));
  }

  @Test
  void oneScrapeSharesASnapshotAndTheNextTakesAnother() {
    new ReclaimerMetrics(reclaimer, "orders").bindTo(registry);
    assertEquals(0, read("nodes.allocated"));
    allocate(7);
    assertEquals(0, read("nodes.used"));
    clock.add(Duration.ofMillis(100));
    assertEquals(7, read("nodes.used"));
  }

  @Test
  void tagsTellReclaimersApart() {
    try (Reclaimer other = Reclaimer.create("eras")) {
      new ReclaimerMetrics(reclaimer, "orders", Tags.of("shard", "3")).bindTo(registry);
      new ReclaimerMetrics(other, "quotes").bindTo(registry);
      allocate(2);
      Tags orders = Tags.of("reclaimer", "orders", "scheme", "hazard-fenced", "shard", "3");
      assertEquals(2, registry.get("reclaim.nodes.used").tags(orders).gauge().value());
      assertEquals(0, registry.get("reclaim.nodes.used").tag("scheme", "eras").gauge().value());
    }
  }

  @Test
  void aNameIsRefusedUntilItsEarlierBinderIsClosed() {
    ReclaimerMetrics first = new ReclaimerMetrics(reclaimer, "orders");
    ReclaimerMetrics second = new ReclaimerMetrics(reclaimer, "orders");
    first.bindTo(registry);
    first.bindTo(registry);
    Exception refusal = assertThrows(IllegalArgumentException.class, () -> second.bindTo(registry));
    assertTrue(refusal.getMessage().contains("orders"), refusal::getMessage);
    first.close();
    assertEquals(List.of(), registry.getMeters());
    second.bindTo(registry);
    assertEquals(1, read("pools.open"));
  }

  @Test
  void metersOutliveTheirBinderAndDoNotKeepAReclaimerReachable() throws InterruptedException {
    new ReclaimerMetrics(reclaimer, "kept").bindTo(registry);
    WeakReference<Reclaimer> dropped = bindAndClose();
    for (int i = 0; i < 100 && dropped.get() != null; i++) {
      System.gc();
      Thread.sleep(10);
    }
    assertNull(dropped.get());
    assertEquals(1, registry.get("reclaim.pools.open").tag("reclaimer", "kept").gauge().value());
  }

  private WeakReference<Reclaimer> bindAndClose() {
    try (Reclaimer brief = Reclaimer.create("hazard-fenced")) {
      new ReclaimerMetrics(brief, "brief").bindTo(registry);
      assertEquals(0, registry.get("reclaim.pools.open").tag("reclaimer", "brief").gauge().value());
      return new WeakReference<>(brief);
    }
  }
}
