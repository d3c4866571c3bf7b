package dev.reclaim.structures;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.Stats;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.testkit.Effort;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Memory stays level in every structure under every scheme, with default settings and no flush. */
@ParameterizedClass(name = "{0} under {1}")
@MethodSource("everyPair")
class LevelMemoryTest {
  private static final int BATCH = 50;

  /** Far more than a few guards' thresholds, and far less than a test retires in all. */
  private static final long LEVEL = 4096;

  private final Reclaimer reclaimer;
  private final LongConsumer add;
  private final LongPredicate remove;

  static Stream<Arguments> everyPair() {
    return CapacityTest.factories()
        .flatMap(
            factory ->
                Reclaimer.schemes().stream()
                    .map(s -> Arguments.of(Named.of(factory.getName(), factory), s.name())));
  }

  LevelMemoryTest(Method factory, String scheme) throws ReflectiveOperationException {
    reclaimer = Reclaimer.create(scheme);
    Object structure = factory.invoke(null, reclaimer, 1 << 22);
    if (structure instanceof LongMap map) {
      add = key -> map.put(key, key);
      remove = map::remove;
    } else if (structure instanceof LongQueue queue) {
      add = queue::push;
      remove = key -> queue.pop(value -> {});
    } else {
      LongPriorityQueue queue = (LongPriorityQueue) structure;
      add = key -> queue.push(key, key);
      remove = key -> queue.pop((priority, value) -> {});
    }
  }

  @AfterEach
  void aFlushLeavesNothingPending() {
    try (reclaimer) {
      reclaimer.flush();
      assertEquals(0, reclaimer.stats().pending());
    }
  }

  private void addAndRemove(long key) {
    add.accept(key);
    assertTrue(remove.test(key));
  }

  private static LongStream batch(long round) {
    return LongStream.range(round * BATCH, (round + 1) * BATCH);
  }

  @Test
  void whenOneThreadOnlyAddsAndAnotherOnlyRemoves() {
    ExecutorService remover = Executors.newSingleThreadExecutor();
    try {
      for (long round = 0; round < Effort.of(400, 200_000); round++) {
        batch(round).forEach(add);
        LongStream keys = batch(round);
        assertTrue(CompletableFuture.supplyAsync(() -> keys.allMatch(remove), remover).join());
        if (round % 40 == 39) {
          assertTrue(reclaimer.stats().inUse() < LEVEL, () -> reclaimer.stats().toString());
        }
      }
    } finally {
      remover.shutdown();
    }
  }

  @Test
  void whenThreadsComeAndGo() {
    for (int wave = 0; wave < Effort.of(25, 1000); wave++) {
      List<CompletableFuture<Void>> threads =
          LongStream.range(0, 4)
              .mapToObj(
                  key ->
                      CompletableFuture.runAsync(
                          () -> addAndRemove(key), task -> new Thread(task).start()))
              .toList();
      threads.forEach(CompletableFuture::join);
    }
    assertFewGuards(4);
  }

  @Test
  void withVirtualThreads() throws ReflectiveOperationException {
    assumeTrue(Runtime.version().feature() >= 21, "needs virtual threads");
    ExecutorService executor =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    try {
      LongStream.range(0, Effort.of(10_000, 100_000))
          .mapToObj(key -> CompletableFuture.runAsync(() -> addAndRemove(key), executor))
          .toList()
          .forEach(CompletableFuture::join);
    } finally {
      executor.shutdown();
    }
    assertFewGuards(Runtime.getRuntime().availableProcessors());
  }

  /** An operation may nest a guard, and a search for an idle one may miss a few that come free. */
  private void assertFewGuards(int concurrency) {
    Stats stats = reclaimer.stats();
    assertTrue(stats.guards() <= 6 * concurrency, stats::toString);
  }
}
