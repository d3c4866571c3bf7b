package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.Stats;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.Crowd;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

/** Blocks of any length under one budget. */
class BlockPoolTest extends SchemeSuite {
  private static final int MIB = 1 << 20;

  @EveryScheme
  void eachLengthIsUsableToItsEndAndIsRetiredWithoutASize(Scheme scheme) {
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      BlockPool blocks = reclaimer.blocks("blocks", 200 * MIB).build();
      int[] lengths = {0, 1, 7, 8, 9, 9, 255, 256, 257, 257, 4096, 65_537, 65_537, 64 * MIB};
      UnsafeBuffer buffer = new UnsafeBuffer();
      try (Guard guard = blocks.enter()) {
        List<Long> taken = new ArrayList<>();
        for (int length : lengths) {
          taken.add(guard.allocate(blocks, length));
        }
        // Only now, so that a block which is too short spoils the header of its neighbour.
        for (int i = 0; i < lengths.length; i++) {
          int length = lengths[i];
          blocks.wrap(taken.get(i), buffer);
          int tail = Math.min(length, 4096);
          buffer.setMemory(length - tail, tail, (byte) -1);
          assertEquals(length, buffer.capacity());
        }
        for (int i = 0; i < lengths.length; i++) {
          assertEquals(lengths[i], blocks.length(taken.get(i)));
          guard.retire(blocks, taken.get(i));
        }
      }
      reclaimer.flush();
      Stats stats = reclaimer.stats();
      assertEquals(List.of(0L, 0L), List.of(stats.bytesInUse(), stats.pendingBytes()));
      assertTrue(stats.bytesMapped() < MIB, stats.toString());
    }
  }

  @EveryScheme
  void aBudgetThatSmallBlocksFilledServesLargeOnesAndBack(Scheme scheme) {
    try (Reclaimer reclaimer = Reclaimer.builder(scheme).build()) {
      int budget = 4 * MIB;
      BlockPool blocks = reclaimer.blocks("blocks", budget).build();
      for (int length : new int[] {200, 100_000, 500, 1_000_000, 3000}) {
        List<Long> taken = new ArrayList<>();
        assertThrows(PoolExhaustedException.class, () -> fill(blocks, length, taken));
        Stats stats = reclaimer.stats();
        assertTrue(stats.bytesInUse() <= budget, stats.toString());
        assertTrue(stats.bytesInUse() > budget - length * 1.1 - 16, stats.toString());
        assertTrue(stats.bytesMapped() < 2 * budget, stats.toString());
        assertEquals(stats.bytesInUse(), stats.pools().get(0).inUse());
        try (Guard guard = blocks.enter()) {
          taken.forEach(block -> guard.retire(blocks, block));
        }
      }
    }
  }

  private static void fill(BlockPool blocks, int length, List<Long> taken) {
    while (true) {
      try (Guard guard = blocks.enter()) {
        taken.add(guard.allocate(blocks, length));
      }
    }
  }

  @EveryScheme
  void readersNeverSeeABlockReused(Scheme scheme) {
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      BlockPool blocks = reclaimer.blocks("blocks", 1L << 32).build();
      long link = blocks.newRoot(8);
      Crowd.run(
          3,
          number -> {
            Random random = new Random(number);
            for (int i = 0; i < 4000; i++) {
              try (Guard guard = blocks.enter()) {
                int words = 1 << random.nextInt(12);
                long fresh = guard.allocate(blocks, 8 * words);
                Memory.setPlain(fresh, words);
                Memory.setPlain(fresh + 8L * (words - 1), words);
                long old;
                do {
                  old = guard.protect(0, link);
                } while (!Memory.compareAndSet(link, old, fresh));
                if (old != Ref.NULL) {
                  guard.retire(blocks, old);
                  int length = blocks.length(old);
                  assertEquals(length / 8, Memory.getPlain(old));
                  assertEquals(length / 8, Memory.getPlain(old + length - 8));
                }
              }
            }
          });
      reclaimer.flush();
      assertEquals(1, reclaimer.stats().inUse());
    }
  }

  @EveryScheme
  void garbageBehindAStallStaysWithinTheBoundInBytes(Scheme scheme) {
    try (Reclaimer reclaimer = Reclaimer.builder(scheme).build()) {
      BlockPool blocks = reclaimer.blocks("blocks", 1L << 32).build();
      long link = blocks.newRoot(8);
      replace(blocks, link, 65_536);
      long live = reclaimer.stats().bytesInUse();
      try (Reader stalled = new Reader(blocks::enter)) {
        stalled.run(guard -> guard.protect(0, link));
        for (int i = 0; i < 1500; i++) {
          replace(blocks, link, 65_536);
          long pending = reclaimer.stats().pendingBytes();
          long bound = reclaimer.unreclaimedBytesBound(live).orElse(Long.MAX_VALUE);
          assertTrue(pending > 0 && pending <= bound, pending + " bytes pending, bound " + bound);
        }
      }
      assertEquals(
          reclaimer.unreclaimedBound(1).isPresent(),
          reclaimer.unreclaimedBytesBound(live).isPresent());
    }
  }

  private static void replace(BlockPool blocks, long link, int length) {
    try (Guard guard = blocks.enter()) {
      long old = Memory.getVolatile(link);
      Memory.setVolatile(link, guard.allocate(blocks, length));
      if (old != Ref.NULL) {
        guard.retire(blocks, old);
      }
    }
  }

  @Test
  void errorsNameThePoolAndSpeakInBytes() {
    try (Reclaimer reclaimer = Reclaimer.create("epoch")) {
      assertEquals(
          "The budget of pool 'values' must be from 1 to 140737488355328, not 0",
          assertThrows(IllegalArgumentException.class, () -> reclaimer.blocks("values", 0))
              .getMessage());
      BlockPool blocks = reclaimer.blocks("values", 1000).reserve(300).build();
      try (Guard guard = blocks.enter()) {
        for (int length : new int[] {-1, Integer.MIN_VALUE, BlockPool.MAX_LENGTH + 1}) {
          assertEquals(
              "The length of a block of pool 'values' must be from 0 to 268435456, not " + length,
              assertThrows(IllegalArgumentException.class, () -> guard.allocate(blocks, length))
                  .getMessage());
        }
        assertThrows(IllegalArgumentException.class, () -> guard.allocate(blocks));
        long block = guard.allocate(blocks, 800);
        for (long bad : new long[] {Ref.NULL, block | 1, -8}) {
          assertThrows(IllegalArgumentException.class, () -> blocks.length(bad));
          assertThrows(IllegalArgumentException.class, () -> blocks.wrap(bad, new UnsafeBuffer()));
          assertThrows(IllegalArgumentException.class, () -> guard.retire(blocks, bad));
        }
        guard.retire(blocks, block);
        assertEquals(
            "Pool 'values' is exhausted: budget 1000 bytes, 208 bytes wanted, 808 bytes unreclaimed,"
                + " held back by thread '"
                + Thread.currentThread().getName()
                + "'",
            assertThrows(PoolExhaustedException.class, () -> guard.allocate(blocks, 200))
                .getMessage());
        guard.discard(blocks, guard.allocateFromReserve(blocks, 200));
      }
    }
  }
}
