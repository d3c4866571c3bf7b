package dev.reclaim.spi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A guard comes back, and a retire counts, whatever goes wrong in the scheme. */
class AbstractGuardTest {
  private static final List<Error> SHORTAGES =
      List.of(new OutOfMemoryError(), new StackOverflowError());

  private final PlainScheme scheme = new PlainScheme();
  private final Reclaimer reclaimer = Reclaimer.builder(scheme).build();
  private final AtomicInteger calls = new AtomicInteger();

  @AfterEach
  void close() {
    reclaimer.close();
  }

  private Runnable throwing(Error error) {
    return () -> {
      calls.incrementAndGet();
      throw error;
    };
  }

  private static void churn(NodePool pool, int times) {
    for (int i = 0; i < times; i++) {
      try (Guard guard = pool.enter()) {
        guard.retire(pool, guard.allocate(pool));
      }
    }
  }

  @Test
  void aCollectionThatRunsOutFailsNoOperationAndLosesNoNode() {
    for (Error shortage : SHORTAGES) {
      // The small pool collects as the guard is returned, and the large one as it retires.
      for (NodePool pool : List.of(pool(8, 1000), pool(8, 1 << 20))) {
        calls.set(0);
        scheme.whenCollecting = throwing(shortage);
        churn(pool, 900);
        assertTrue(calls.get() > 0);
        assertEquals(900, reclaimer.stats().pending());
        scheme.whenCollecting = () -> {};
        reclaimer.flush();
        assertEquals(List.of(0L, 0), List.of(reclaimer.stats().inUse(), openGuards()));
      }
    }
  }

  @Test
  void slotsThatCouldNotBeClearedAreClearedByTheNextBorrower() {
    for (Error shortage : SHORTAGES) {
      Guard guard = reclaimer.enter();
      scheme.whenClearing = throwing(shortage);
      guard.close();
      assertEquals(0, openGuards());
      assertThrows(IllegalStateException.class, guard::close);

      assertThrows(shortage.getClass(), reclaimer::enter);
      assertEquals(0, openGuards());

      calls.set(0);
      scheme.whenClearing = calls::incrementAndGet;
      try (Guard next = reclaimer.enter()) {
        assertEquals(List.of(guard, 1), List.of(next, calls.get()));
      }
    }
  }

  @Test
  void aSchemesOwnFailureIsThrownOnlyAfterTheGuardIsBack() {
    NodePool pool = pool(8, 10);
    Guard guard = pool.enter();
    pool.close();
    scheme.whenClearing = throwing(new AssertionError());
    assertThrows(AssertionError.class, guard::close);
    scheme.whenClearing = () -> {};
    assertEquals(List.of(0, 0L), List.of(openGuards(), reclaimer.stats().bytesMapped()));
  }

  @Test
  void anActionThatAFullStackPutOffRunsAtTheNextFlush() {
    Guard guard = reclaimer.enter();
    AtomicInteger runs = new AtomicInteger();
    guard.defer(runs::incrementAndGet);
    scheme.whenClearing = throwing(new StackOverflowError());
    guard.close();
    scheme.whenClearing = () -> {};
    reclaimer.flush();
    assertEquals(1, runs.get());
  }

  /** In a pool that is nearly full, freeing a node empties the cache. */
  @Test
  void aSchemeMayCollectInTheMiddleOfAnAllocation() {
    scheme.collectsAsItAllocates = true;
    try (Reclaimer stamping = Reclaimer.builder(scheme).build()) {
      NodePool pool = stamping.pool("nodes", 8, 4).build();
      for (int i = 0; i < 200; i++) {
        try (Guard guard = pool.enter()) {
          guard.retire(pool, guard.allocate(pool));
          guard.retire(pool, guard.allocate(pool));
          guard.retire(pool, guard.allocate(pool));
        }
      }
      stamping.flush();
      assertEquals(List.of(600L, 0L), List.of(stamping.stats().freed(), stamping.stats().inUse()));
    }
  }

  @Test
  void aLargeNodeCountsOnceForEachKibibyte() {
    scheme.whenCollecting = calls::incrementAndGet;
    churn(pool(64 << 10, 1 << 20), 10);
    assertEquals(5, calls.get(), "the default threshold is 128");
  }

  @Test
  void aHalfEmptySmallPoolCollectsInBatches() {
    NodePool pool = pool(16, 100);
    try (Guard guard = pool.enter()) {
      for (int i = 0; i < 50; i++) {
        guard.allocate(pool);
      }
    }
    scheme.whenCollecting = calls::incrementAndGet;
    churn(pool, 1000);
    assertTrue(calls.get() <= 100, calls + " collections");
  }

  private NodePool pool(int nodeSize, long capacity) {
    return reclaimer.pool("nodes", nodeSize, capacity).build();
  }

  private int openGuards() {
    return reclaimer.stats().openGuards();
  }
}
