package dev.reclaim.structures.chunk.longs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
import dev.reclaim.structures.chunk.shared.Leaf;
import dev.reclaim.testkit.SchemeSuite;
import dev.reclaim.testkit.Stepper;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A call stalls at each of its steps. Meanwhile chunks are replaced, and every one that the call
 * has not protected is freed and used again. These are the states that short races seldom reach:
 * long paths of frozen links, and chunks of the largest size.
 */
@Tag(SchemeSuite.CHECKED)
class ChunkStallTest {
  private static final int KEYS = 14;

  /** The one key that is left alone during the stall. Its removal needs a join. */
  private static final long KEPT = 6;

  @ParameterizedTest
  @EnumSource
  void readsSurviveAStallAmongFrozenChunks(Kind kind) {
    stallAmongFrozenChunks(kind, mirror -> assertEquals(KEPT, mirror.map.getOrDefault(KEPT, -1)));
    stallAmongFrozenChunks(kind, ChunkStallTest::assertScanShowsKeptKey);
  }

  /** The searches of a batch go down together until one meets a frozen link. */
  @Test
  void aBatchedGetSurvivesAStall() {
    Consumer<Mirror> getAll =
        mirror -> {
          long[] keys = {KEPT, 0, KEYS - 1};
          long[] values = keys.clone();
          boolean[] present = new boolean[keys.length];
          mirror.map.getAll(keys, keys.length, values, present);
          assertTrue(present[0]);
          assertArrayEquals(keys, values);
        };
    stallAmongFrozenChunks(Kind.TREE, getAll);
    for (String scheme : schemes()) {
      stallAtEachStep(
          () -> filled(Kind.TREE, scheme, KEYS, ChunkLimits.SMALLEST),
          getAll,
          ChunkStallTest::replaceEveryChunk);
    }
  }

  @ParameterizedTest
  @EnumSource
  void updatesSurviveAStallAmongFrozenChunks(Kind kind) {
    stallAmongFrozenChunks(kind, mirror -> mirror.put(KEPT, -1));
    stallAmongFrozenChunks(kind, mirror -> mirror.remove(KEPT));
  }

  /** The join must notice or prevent the change next door, and thaw what it froze in vain. */
  @ParameterizedTest
  @EnumSource
  void aJoinSurvivesAStallWhileAChunkNearbyIsCopied(Kind kind) {
    for (String scheme : schemes()) {
      for (long nearby : new long[] {KEPT - 2, KEPT + 2, KEPT + 4}) {
        stallAtEachStep(
            () -> filled(kind, scheme, KEYS, ChunkLimits.SMALLEST),
            mirror -> mirror.remove(KEPT),
            mirror -> copyLeafOf(mirror, nearby));
      }
    }
  }

  /** Only chunks of the largest size are prefetched, which reads leaves ahead of the path. */
  @Test
  void aScanSurvivesAStallWhileItPrefetches() {
    for (String scheme : schemes()) {
      stallAtEachStep(
          () -> filled(Kind.TREE, scheme, ChunkLimits.LARGEST + 1, ChunkLimits.LARGEST),
          ChunkStallTest::assertScanShowsKeptKey,
          ChunkStallTest::replaceEveryChunk);
    }
  }

  private static void stallAmongFrozenChunks(Kind kind, Consumer<Mirror> call) {
    for (String scheme : schemes()) {
      stallAtEachStep(
          () -> filled(kind, scheme, KEYS, ChunkLimits.SMALLEST).freezeEveryChunk(),
          call,
          ChunkStallTest::replaceEveryChunk);
    }
  }

  private static void stallAtEachStep(
      Supplier<Mirror> maps, Consumer<Mirror> call, Consumer<Mirror> rival) {
    boolean stalled = true;
    for (int step = 1; stalled; step++) {
      try (Mirror mirror = maps.get();
          Stepper caller = new Stepper("caller at step " + step, () -> call.accept(mirror))) {
        stalled = caller.advance(step);
        rival.accept(mirror);
        mirror.reclaimer.flush();
        caller.finish();
        mirror.assertIntact();
      }
    }
  }

  private static void copyLeafOf(Mirror mirror, long key) {
    try (Guard guard = mirror.map.enter()) {
      long leaf = mirror.map.findLeaf(guard, key);
      // As if a thread had stalled in an overwrite, which makes the next one copy the leaf.
      long state = Chunk.state(leaf);
      if (!Leaf.isFrozen(state)) {
        Overwrite.reserve(leaf, state);
      }
    }
    mirror.put(key, -key);
  }

  private static void replaceEveryChunk(Mirror mirror) {
    List<Long> others = mirror.keys().stream().filter(key -> key != KEPT).toList();
    others.forEach(mirror::remove);
    mirror.reclaimer.flush();
    others.stream().limit(KEYS / 2).forEach(key -> mirror.put(key, key));
  }

  private static void assertScanShowsKeptKey(Mirror mirror) {
    List<Long> keys = new ArrayList<>();
    mirror.map.forEach(
        (key, value) -> {
          assertEquals(key, value);
          keys.add(key);
        });
    assertEquals(keys.stream().sorted().distinct().toList(), keys);
    assertTrue(keys.contains(KEPT), keys::toString);
  }

  private static Mirror filled(Kind kind, String scheme, int keys, int chunkEntries) {
    Mirror mirror = new Mirror(kind, scheme, 1000, chunkEntries);
    LongStream.range(0, keys).forEach(key -> mirror.put(key, key));
    return mirror;
  }

  /** Checked mode enforces the same rules under every scheme, so one suffices for a quick run. */
  private static List<String> schemes() {
    return Boolean.getBoolean("reclaim.stress")
        ? Reclaimer.schemes().stream().map(Scheme::name).toList()
        : List.of("hazard");
  }
}
