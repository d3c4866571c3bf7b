package dev.reclaim.internal.alloc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reclaim.internal.os.NativeMemory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.agrona.UnsafeApi;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class AllocatorTest {
  private static final int NODE = 1000;
  private static final long MIB = 1 << 20;

  private final AllocatorContext context = new AllocatorContext(64, 128);
  private final Allocator allocator =
      new Allocator(null, new PoolSpec("test", false, NODE, 8, true, 1 << 20, 0, null), context);

  @AfterEach
  void release() {
    allocator.release();
    context.release();
  }

  private long take(Cache cache) {
    assertTrue(cache.refill(0, false));
    return cache.take(0, allocator.costOf(0));
  }

  private List<Long> take(Cache cache, int count) {
    return new ArrayList<>(IntStream.range(0, count).mapToObj(i -> take(cache)).toList());
  }

  private long mapped() {
    return allocator.tally().bytesMapped();
  }

  /** A purge of a page in use would zero a node, an unmap would crash, a second owner overwrite. */
  @Test
  void nodesKeepTheirContentsWhileOthersAreTakenGivenAndTrimmed() {
    ExecutorService threads = Executors.newFixedThreadPool(3);
    try {
      CompletableFuture<Void> users =
          CompletableFuture.allOf(
              IntStream.range(0, 3)
                  .mapToObj(seed -> CompletableFuture.runAsync(() -> swing(seed), threads))
                  .toArray(CompletableFuture<?>[]::new));
      while (!users.isDone()) {
        allocator.trim(Long.MAX_VALUE, Long.MAX_VALUE);
        Thread.yield();
      }
      users.join();
    } finally {
      threads.shutdown();
    }
    allocator.trim(Long.MAX_VALUE, Long.MAX_VALUE);
    assertEquals(List.of(0L, 0L), List.of(allocator.tally().bytesInUse(), mapped()));
    assertEquals(allocator.limitBytes, allocator.budget.available());
  }

  private void swing(int seed) {
    Random random = new Random(seed);
    Cache cache = allocator.newCache();
    List<Long> owned = new ArrayList<>();
    for (int round = 0; round <= 40; round++) {
      for (long node : take(cache, random.nextInt(4000))) {
        UnsafeApi.putLong(node - Long.BYTES, node + seed);
        UnsafeApi.putLong(node + NODE - Long.BYTES, node + seed);
        owned.add(node);
      }
      Collections.shuffle(owned, random);
      for (int keep = round == 40 ? 0 : random.nextInt(100); owned.size() > keep; ) {
        long node = owned.remove(owned.size() - 1);
        assertEquals(node + seed, UnsafeApi.getLong(node - Long.BYTES));
        assertEquals(node + seed, UnsafeApi.getLong(node + NODE - Long.BYTES));
        cache.discard(node);
      }
    }
    cache.drain();
  }

  /** With one span, the taker is waiting for the very memory that is being purged. */
  @Test
  void aSpanIsNotHandedOutUntilItsPurgeIsOver() {
    int stride = 16 << 10;
    Slab slab = new Slab(1, stride, allocator.spec, false, new Occupancy(() -> {}));
    assertTrue(slab.map());
    CompletableFuture<Void> user =
        CompletableFuture.runAsync(
            () -> {
              Random random = new Random(1);
              FreeLists list = new FreeLists(1);
              for (int round = 0; round < 20_000; round++) {
                while (slab.take(list, 0, 1) == 0) {
                  Thread.onSpinWait();
                }
                long node = list.pop(0);
                UnsafeApi.putLong(node + stride / 2, 1);
                spin(200);
                assertEquals(1, UnsafeApi.getLongVolatile(null, node + stride / 2));
                slab.give(node);
                spin(random.nextInt(20));
              }
            });
    while (!user.isDone()) {
      slab.purge(Long.MAX_VALUE, Long.MAX_VALUE);
    }
    slab.mapping.unmap();
    user.join();
  }

  private static void spin(int times) {
    for (int i = 0; i < times; i++) {
      Thread.onSpinWait();
    }
  }

  /** A trimmer that is paused with spans seized keeps their nodes from a pool that has room. */
  @Test
  void aPoolWhoseFreeNodesAreOutOfReachGrowsByMoreThanOneAtATime() {
    int capacity = 2000;
    Allocator small =
        new Allocator(null, new PoolSpec("small", false, 8, 8, false, capacity, 0, null), context);
    try {
      FreeLists seized = new FreeLists(1);
      for (int left = capacity; left > 0; ) {
        left -= small.depot(0).take(seized, left, false);
      }
      Cache cache = small.newCache();
      for (int i = 0; i < capacity; i++) {
        assertTrue(cache.refill(0, false));
        cache.take(0, small.costOf(0));
      }
      long mapped = small.tally().bytesMapped();
      assertTrue(mapped < 3 * small.limitBytes, mapped + " bytes");
    } finally {
      small.release();
    }
  }

  @Test
  void spansThatHaveJustEmptiedAreKeptForTheNextSwing() {
    Cache cache = allocator.newCache();
    long before = Trimmer.now() - 1;
    take(cache, 20_000).forEach(cache::discard);
    cache.drain();
    long full = mapped();
    allocator.trim(before, Long.MAX_VALUE);
    assertTrue(mapped() > 20_000L * NODE, "only a slab that was never used may go");
    take(cache, 20_000).forEach(cache::discard);
    assertTrue(mapped() <= full);
  }

  /** Each survivor is replaced once, early or late, as when a tree's leaves merge in key order. */
  @Test
  void nodesThatAreReplacedDuringAFallGatherInTheOldestSlabs() {
    assumeTrue(NativeMemory.CAN_PURGE);
    Cache cache = allocator.newCache();
    List<Long> nodes = take(cache, 50_000);
    Collections.shuffle(nodes, new Random(1));
    for (int i = 0; i < nodes.size(); i++) {
      if (i % 10 == 0) {
        take(cache);
      }
      cache.discard(nodes.get(i));
    }
    cache.drain();
    context.trimmer.trimAll(pool -> true);
    assertTrue(mapped() < 2 * allocator.tally().bytesInUse() + 2 * MIB, mapped() + " bytes");
  }
}
