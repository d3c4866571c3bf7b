package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.Crowd;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.agrona.concurrent.Agent;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** An action runs once, as soon as the guards that were open when it was deferred are done. */
class DeferredActionTest extends SchemeSuite {
  private final AtomicInteger runs = new AtomicInteger();

  @BeforeEach
  void forgetEarlierRuns() {
    runs.set(0);
  }

  @EveryScheme
  void itWaitsForEachEarlierGuardAndForNoLaterOne(Scheme scheme) {
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      reclaimer.defer(runs::incrementAndGet);
      assertEquals(1, runs.getAndSet(0), "no guard is open");

      Reader returning = new Reader(reclaimer::enter);
      try (Reader refreshing = new Reader(reclaimer.pool("p", 8, 1).isolated().build()::enter)) {
        try (Guard own = reclaimer.enter()) {
          own.defer(runs::incrementAndGet);
        }
        try (Reader later = new Reader(reclaimer::enter)) {
          returning.close();
          reclaimer.flush();
          assertEquals(0, runs.get());
          refreshing.run(Guard::refresh);
          assertEquals(1, runs.get());
        }
      }
    }
    assertEquals(1, runs.get());
  }

  @EveryScheme
  void itWaitsForTheGuardThatDeferredItEvenAcrossAClose(Scheme scheme) {
    Reclaimer reclaimer = newReclaimer(scheme);
    try (Guard guard = reclaimer.enter()) {
      guard.defer(runs::incrementAndGet);
      reclaimer.close();
      guard.defer(runs::incrementAndGet);
      assertEquals(0, runs.get());
    }
    assertEquals(2, runs.get());
    reclaimer.defer(runs::incrementAndGet);
    assertEquals(3, runs.get());
  }

  @EveryScheme
  void noResourceIsClosedUnderAReaderOrTwiceOrNever(Scheme scheme) {
    try (SwappedResource resource = new SwappedResource(newReclaimer(scheme))) {
      Crowd.run(
          3,
          number -> {
            for (int i = 0; i < 3000; i++) {
              resource.read();
              if (i % 3 == number) {
                resource.replace();
              }
            }
          });
      assertEquals(1, resource.open(), "with no guard open, all the old ones are closed");
      resource.reclaimer.close();
    }
  }

  @Test
  void anActionThatThrowsIsReportedAndStopsNothing() {
    List<String> reported = new ArrayList<>();
    Crowd.run(
        1,
        number -> {
          Thread.currentThread()
              .setUncaughtExceptionHandler((t, e) -> reported.add(e.getMessage()));
          try (Reclaimer reclaimer = Reclaimer.create("epoch")) {
            reclaimer.defer(() -> fail("at once"));
            try (Guard guard = reclaimer.enter()) {
              guard.defer(runs::incrementAndGet);
              guard.defer(() -> fail("later"));
              reclaimer.defer(runs::incrementAndGet, task -> fail("refused"));
            }
          }
        });
    assertEquals(List.of("at once", "later", "refused"), reported.stream().sorted().toList());
    assertEquals(2, runs.get());
  }

  private static void fail(String message) {
    throw new RejectedExecutionException(message);
  }

  @Test
  void anExecutorGetsTheActionOnlyWhenItsTimeHasCome() {
    List<Runnable> queue = new ArrayList<>();
    try (Reclaimer reclaimer = Reclaimer.create("hazard")) {
      try (Guard guard = reclaimer.enter()) {
        reclaimer.defer(runs::incrementAndGet, queue::add);
        assertEquals(List.of(), queue);
      }
      assertEquals(0, runs.get());
      queue.forEach(Runnable::run);
      assertEquals(1, runs.get());
    }
  }

  @Test
  void actionsForTheAgentRunElsewhereIfItIsAbsentBehindOrDead() throws Exception {
    Reclaimer reclaimer = Reclaimer.create("hazard");
    Runnable defer = () -> reclaimer.defer(runs::incrementAndGet, reclaimer.agentExecutor());
    defer.run();
    assertEquals(1, runs.getAndSet(0));

    Agent agent = reclaimer.newSharedAgent();
    agent.onStart();
    defer.run();
    assertEquals(0, runs.get());
    assertEquals(1, agent.doWork());
    assertEquals(1, runs.getAndSet(0));

    for (int i = 0; i < 1030; i++) {
      defer.run();
    }
    assertEquals(6, runs.get());
    reclaimer.close();
    assertEquals(1030, runs.get());
    defer.run();
    assertEquals(1031, runs.get());
  }

  @EveryScheme
  void aWaitEndsWithTheGuardsOrAtItsLimit(Scheme scheme) throws Exception {
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      assertTrue(reclaimer.awaitGracePeriod(Duration.ZERO));
      Reader reader = new Reader(reclaimer::enter);
      CompletableFuture<Void> period = reclaimer.gracePeriod();
      assertFalse(reclaimer.awaitGracePeriod(Duration.ofMillis(2)));
      assertThrows(TimeoutException.class, () -> period.get(1, TimeUnit.MILLISECONDS));
      CompletableFuture<Void> closing = CompletableFuture.runAsync(reader::close);
      assertTrue(reclaimer.awaitGracePeriod(Duration.ofSeconds(Long.MAX_VALUE)));
      closing.join();
      assertTrue(period.isDone());
    }
  }

  @Test
  void waitingInsideOnesOwnGuardThrows() {
    try (Reclaimer reclaimer = Reclaimer.create("epoch")) {
      CompletableFuture<Void> period;
      try (Guard guard = reclaimer.enter()) {
        period = reclaimer.gracePeriod();
        Duration day = Duration.ofDays(1);
        assertThrows(IllegalStateException.class, () -> reclaimer.awaitGracePeriod(day));
        assertThrows(IllegalStateException.class, period::join);
        assertThrows(IllegalStateException.class, period::get);
        assertThrows(IllegalStateException.class, () -> period.get(1, TimeUnit.DAYS));
      }
      assertTrue(period.isDone());
      Duration negative = Duration.ofMillis(-1);
      assertThrows(IllegalArgumentException.class, () -> reclaimer.awaitGracePeriod(negative));
    }
  }
}
