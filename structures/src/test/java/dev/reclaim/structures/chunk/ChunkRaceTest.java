package dev.reclaim.structures.chunk;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Threads fill and empty a map of the smallest chunks together, so that every kind of rebalance
 * races with every other. Their keys interleave, and each thread knows exactly what its own hold.
 */
class ChunkRaceTest {
  private static final int THREADS = 4;
  private static final int KEYS_EACH = 16;
  private static final int ROUNDS = Boolean.getBoolean("reclaim.stress") ? 50_000 : 500;
  private static final long ABSENT = -1;

  @ParameterizedTest
  @MethodSource(Kind.UNDER_EVERY_SCHEME)
  void racingRebalancesKeepEveryKeyAndLeaveNothingFrozen(Kind kind, String scheme)
      throws Exception {
    ExecutorService executor = Executors.newFixedThreadPool(THREADS);
    try (Reclaimer reclaimer = Reclaimer.create(scheme);
        ChunkedMap map = kind.create(reclaimer, 1 << 24, Limits.SMALLEST)) {
      CyclicBarrier atRest = new CyclicBarrier(THREADS, () -> Invariants.check(map));
      List<Callable<Boolean>> workers = new ArrayList<>();
      for (int thread = 0; thread < THREADS; thread++) {
        workers.add(new Worker(map, thread, atRest));
      }
      for (Future<Boolean> worker : executor.invokeAll(workers)) {
        worker.get();
      }
      kind.assertEveryChangeIn(Kind.changesMade(map));
      reclaimer.flush();
      assertEquals(1, reclaimer.stats().inUse());
    } finally {
      executor.shutdown();
    }
  }

  private static final class Worker implements Callable<Boolean> {
    private final ChunkedMap map;
    private final int thread;
    private final CyclicBarrier atRest;
    private final SplittableRandom random;
    private final long[] values = new long[KEYS_EACH];
    private long lastScanned;
    private int ownScanned;

    Worker(ChunkedMap map, int thread, CyclicBarrier atRest) {
      this.map = map;
      this.thread = thread;
      this.atRest = atRest;
      this.random = new SplittableRandom(thread);
      Arrays.fill(values, ABSENT);
    }

    @Override
    public Boolean call() throws Exception {
      for (int round = 1; round <= ROUNDS; round++) {
        for (int i = 0; i < KEYS_EACH; i++) {
          put(random.nextInt(KEYS_EACH), round);
        }
        assertScanShowsOwnEntries();
        if (round % 50 == 0) {
          atRest.await(1, TimeUnit.MINUTES);
        }
        for (int i = 0, start = random.nextInt(KEYS_EACH); i < KEYS_EACH; i++) {
          remove((start + i) % KEYS_EACH);
        }
      }
      return true;
    }

    private void put(int index, long value) {
      assertEquals(values[index] == ABSENT, map.put(key(index), value));
      values[index] = value;
      assertTrue(map.floor(key(index), (key, found) -> assertEquals(key(index), key)));
    }

    private void remove(int index) {
      assertEquals(values[index], map.getOrDefault(key(index), ABSENT));
      assertEquals(values[index] != ABSENT, map.remove(key(index)));
      values[index] = ABSENT;
    }

    private void assertScanShowsOwnEntries() {
      lastScanned = -1;
      ownScanned = 0;
      map.forEach(
          (key, value) -> {
            assertTrue(key > lastScanned, "a scan ascends");
            lastScanned = key;
            if (key % THREADS == thread) {
              assertEquals(values[(int) key / THREADS], value);
              ownScanned++;
            }
          });
      assertEquals(Arrays.stream(values).filter(v -> v != ABSENT).count(), ownScanned);
    }

    private long key(int index) {
      return (long) index * THREADS + thread;
    }
  }
}
