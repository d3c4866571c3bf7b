package dev.reclaim.internal.events;

import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import org.jspecify.annotations.Nullable;

/** The event types behind {@link Recorder}. Their names and fields are a format that users keep. */
final class FlightEvents {
  private FlightEvents() {}

  @Name("dev.reclaim.Stall")
  @Label("Stalled Guard")
  @Category("Reclaim")
  static final class Stall extends Event {
    @Nullable String reclaimer;
    @Nullable Thread stalledThread;
    long pending;
    @DataAmount long pendingBytes;

    static void emit(String reclaimer, @Nullable Thread stalled, long pending, long pendingBytes) {
      Stall event = new Stall();
      event.reclaimer = reclaimer;
      event.stalledThread = stalled;
      event.pending = pending;
      event.pendingBytes = pendingBytes;
      event.commit();
    }
  }

  @Name("dev.reclaim.Recovery")
  @Label("Recovery From a Stall")
  @Category("Reclaim")
  static final class Recovery extends Event {
    @Nullable String reclaimer;
    @Nullable Thread stalledThread;
    long copiedNodes;

    static void emit(String reclaimer, @Nullable Thread stalled, long copiedNodes) {
      Recovery event = new Recovery();
      event.reclaimer = reclaimer;
      event.stalledThread = stalled;
      event.copiedNodes = copiedNodes;
      event.commit();
    }
  }

  @Name("dev.reclaim.PoolGrowth")
  @Label("Pool Growth")
  @Category("Reclaim")
  static final class PoolGrowth extends Event {
    @Nullable String pool;
    long capacity;
    long nodes;
    @DataAmount long slabBytes;

    static void emit(String pool, long capacity, long nodes, long slabBytes) {
      PoolGrowth event = new PoolGrowth();
      event.pool = pool;
      event.capacity = capacity;
      event.nodes = nodes;
      event.slabBytes = slabBytes;
      event.commit();
    }
  }

  @Name("dev.reclaim.PoolExhaustion")
  @Label("Pool Exhaustion")
  @Category("Reclaim")
  static final class PoolExhaustion extends Event {
    @Nullable String pool;
    long capacity;
    long pending;
    @DataAmount long pendingBytes;
    @Nullable Thread oldestGuardThread;

    static void emit(
        String pool, long capacity, long pending, long pendingBytes, @Nullable Thread holder) {
      PoolExhaustion event = new PoolExhaustion();
      event.pool = pool;
      event.capacity = capacity;
      event.pending = pending;
      event.pendingBytes = pendingBytes;
      event.oldestGuardThread = holder;
      event.commit();
    }
  }
}
