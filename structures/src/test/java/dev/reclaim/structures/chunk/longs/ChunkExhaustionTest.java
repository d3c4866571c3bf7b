package dev.reclaim.structures.chunk.longs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The pool runs out at each allocation of a rebalance in turn. */
class ChunkExhaustionTest {
  /** Ascending keys up to here leave a tree of five levels in which the next splits every level. */
  private static final int BEFORE_ROOT_SPLIT = 64;

  @ParameterizedTest
  @MethodSource(Kind.UNDER_EVERY_SCHEME)
  void aSplitThatRunsOutLosesNothingAndEveryKeyCanBeRemoved(Kind kind, String scheme) {
    int needed = kind == Kind.TREE ? 2 * 5 + 1 : 2;
    for (int free = 0; free < needed; free++) {
      try (Mirror mirror = filled(kind, scheme)) {
        try (Hoard hoard = new Hoard(mirror, false)) {
          hoard.release(free);
          assertThrows(PoolExhaustedException.class, () -> mirror.put(BEFORE_ROOT_SPLIT, 0));
          mirror.assertSameContents();
          Invariants.check(mirror.map);
          boolean thawed = CountingRebalance.count(mirror.map, Reshaping.THAW) > 0;
          assertEquals(free >= 2, thawed, "a split fails before or after it has frozen chunks");
          mirror.removeAll();
        }
        mirror.assertIntact();
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Kind.UNDER_EVERY_SCHEME)
  void aSplitThatRanOutIsFinishedOnceThereIsRoom(Kind kind, String scheme) {
    try (Mirror mirror = filled(kind, scheme);
        Hoard hoard = new Hoard(mirror, false)) {
      int failures = 0;
      while (mirror.map.size() == BEFORE_ROOT_SPLIT) {
        try {
          mirror.put(BEFORE_ROOT_SPLIT, 0);
        } catch (PoolExhaustedException e) {
          failures++;
          hoard.release(1);
        }
      }
      assertEquals(kind == Kind.TREE ? 2 * 5 + 1 : 2, failures);
      hoard.releaseAll();
      mirror.assertIntact();
    }
  }

  @ParameterizedTest
  @MethodSource(Kind.UNDER_EVERY_SCHEME)
  void joinsThatRunOutOfTheReserveLoseNothing(Kind kind, String scheme) {
    try (Mirror mirror = filled(kind, scheme)) {
      int failures = 0;
      for (long key : mirror.keys()) {
        try (Hoard hoard = new Hoard(mirror, true)) {
          while (mirror.map.containsKey(key)) {
            try {
              mirror.remove(key);
            } catch (PoolExhaustedException e) {
              failures++;
              mirror.assertSameContents();
              Invariants.checkAllowingFrozen(mirror.map);
              hoard.release(1);
            }
          }
        }
      }
      assertTrue(failures >= 20, "only " + failures + " removals ran out");
      mirror.assertIntact();
    }
  }

  @ParameterizedTest
  @MethodSource(Kind.UNDER_EVERY_SCHEME)
  void holdsItsCapacityInChunksThatAreAllAtTheMinimum(Kind kind, String scheme) {
    int capacity = 1000;
    try (Mirror mirror = new Mirror(kind, scheme, capacity, ChunkLimits.SMALLEST)) {
      assertThrows(
          PoolExhaustedException.class,
          () -> LongStream.range(0, 2 * capacity).forEach(key -> mirror.put(key, key)));
      assertTrue(mirror.map.size() >= capacity);
      mirror.removeAll();
      mirror.assertIntact();
    }
  }

  @Test
  void aFrozenRunLongerThanTheReserveIsShortened() {
    try (Mirror mirror = filled(Kind.LIST, "hazard").freezeEveryChunk()) {
      try (Hoard hoard = new Hoard(mirror, true)) {
        hoard.release(3);
        mirror.remove(BEFORE_ROOT_SPLIT - 1);
      }
      mirror.assertIntact();
    }
  }

  private static Mirror filled(Kind kind, String scheme) {
    Mirror mirror = new Mirror(kind, scheme, BEFORE_ROOT_SPLIT, ChunkLimits.SMALLEST);
    LongStream.range(0, BEFORE_ROOT_SPLIT).forEach(key -> mirror.put(key, key));
    return mirror;
  }

  /** Takes all of a pool's free chunks. */
  private static final class Hoard implements AutoCloseable {
    private final Deque<Long> chunks = new ArrayDeque<>();
    private final NodePool nodes;

    Hoard(Mirror mirror, boolean withReserve) {
      nodes = mirror.map.pool.nodes();
      mirror.reclaimer.flush();
      try (Guard guard = nodes.enter()) {
        while (true) {
          chunks.push(withReserve ? guard.allocateFromReserve(nodes) : guard.allocate(nodes));
        }
      } catch (PoolExhaustedException expected) {
        // That is all of them.
      }
    }

    void release(int count) {
      try (Guard guard = nodes.enter()) {
        for (int i = 0; i < count; i++) {
          guard.discard(nodes, chunks.pop());
        }
      }
    }

    void releaseAll() {
      release(chunks.size());
    }

    @Override
    public void close() {
      releaseAll();
    }
  }
}
