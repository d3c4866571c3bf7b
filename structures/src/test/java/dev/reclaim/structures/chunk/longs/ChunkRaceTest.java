package dev.reclaim.structures.chunk.longs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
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
 * Threads fill and empty a map together. With the smallest chunks, every kind of rebalance races
 * with every other. Their keys interleave, and each thread knows exactly what its own hold.
 */
class ChunkRaceTest {
  private static final int THREADS = 4;
  private static final int ROUNDS = Boolean.getBoolean("reclaim.stress") ? 50_000 : 500;
  private static final long ABSENT = -1;

  @ParameterizedTest
  @MethodSource(Kind.UNDER_EVERY_SCHEME)
  void racingRebalancesKeepEveryKeyAndLeaveNothingFrozen(Kind kind, String scheme)
      throws Exception {
    kind.assertEveryChangeIn(race(kind, scheme, ChunkLimits.SMALLEST, ROUNDS));
  }

  @ParameterizedTest
  @MethodSource(Kind.UNDER_EVERY_SCHEME)
  void scansOfTheLargestChunksRaceWithRebalances(Kind kind, String scheme) throws Exception {
    List<Reshaping> made = race(kind, scheme, ChunkLimits.LARGEST, ROUNDS / 10);
    assertTrue(
        made.containsAll(List.of(Reshaping.LEAF_SPLIT, Reshaping.LEAF_MERGE)), made::toString);
  }

  private static List<Reshaping> race(Kind kind, String scheme, int chunkEntries, int rounds)
      throws Exception {
    ExecutorService executor = Executors.newFixedThreadPool(THREADS);
    try (Reclaimer reclaimer = Reclaimer.create(scheme);
        ChunkedMap map = kind.create(reclaimer, 1 << 24, chunkEntries)) {
      CyclicBarrier atRest = new CyclicBarrier(THREADS, () -> Invariants.check(map));
      List<Callable<Boolean>> workers = new ArrayList<>();
      for (int thread = 0; thread < THREADS; thread++) {
        workers.add(new Worker(map, thread, rounds, atRest));
      }
      for (Future<Boolean> worker : executor.invokeAll(workers)) {
        worker.get();
      }
      reclaimer.flush();
      assertEquals(1, reclaimer.stats().inUse());
      return Kind.changesMade(map);
    } finally {
      executor.shutdown();
    }
  }

  private static final class Worker implements Callable<Boolean> {
    private final ChunkedMap map;
    private final int thread;
    private final int rounds;
    private final CyclicBarrier atRest;
    private final SplittableRandom random;
    private final long[] values;
    private long lastScanned;
    private int ownScanned;

    Worker(ChunkedMap map, int thread, int rounds, CyclicBarrier atRest) {
      this.map = map;
      this.thread = thread;
      this.rounds = rounds;
      this.values = new long[4 * map.pool.limits().capacity()];
      this.atRest = atRest;
      this.random = new SplittableRandom(thread);
      Arrays.fill(values, ABSENT);
    }

    @Override
    public Boolean call() throws Exception {
      for (int round = 1; round <= rounds; round++) {
        for (int i = 0; i < values.length; i++) {
          put(random.nextInt(values.length), round);
        }
        assertScanShowsOwnEntries();
        if (round % 50 == 0) {
          atRest.await(1, TimeUnit.MINUTES);
        }
        for (int i = 0, start = random.nextInt(values.length); i < values.length; i++) {
          remove((start + i) % values.length);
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
