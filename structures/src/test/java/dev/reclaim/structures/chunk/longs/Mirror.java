package dev.reclaim.structures.chunk.longs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.structures.chunk.shared.Branch;
import dev.reclaim.structures.chunk.shared.ChunkLink;
import dev.reclaim.structures.chunk.shared.Leaf;
import dev.reclaim.structures.chunk.shared.TreePath;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.collections.LongLongConsumer;

/** A map on a reclaimer of its own, whose every answer is compared with a {@link TreeMap}'s. */
final class Mirror implements AutoCloseable {
  final Reclaimer reclaimer;
  final ChunkedMap map;
  private final TreeMap<Long, Long> model = new TreeMap<>();

  Mirror(Kind kind, String scheme, long capacity, int chunkEntries) {
    reclaimer = Reclaimer.create(scheme);
    map = kind.create(reclaimer, capacity, chunkEntries);
  }

  /** The map goes first, so the model is unchanged if it throws. */
  void put(long key, long value) {
    boolean added = map.put(key, value);
    assertEquals(model.put(key, value) == null, added);
  }

  void remove(long key) {
    boolean removed = map.remove(key);
    assertEquals(model.remove(key) != null, removed);
  }

  List<Long> keys() {
    return new ArrayList<>(model.keySet());
  }

  void removeAll() {
    keys().forEach(this::remove);
  }

  /** Leaves the map as if a thread had stalled after freezing each chunk. */
  Mirror freezeEveryChunk() {
    for (long key : keys()) {
      try (Guard guard = map.enter()) {
        LongPath found = map.rebalance(guard).path;
        long leaf = found.seek(guard, map.pool, key);
        Leaf.freeze(leaf);
        if (found instanceof TreePath path) {
          IntStream.range(0, path.levels() - 1).forEach(depth -> Branch.freeze(path.chunk(depth)));
        } else {
          ChunkLink.freeze(LongLeaf.nextLink(leaf));
        }
      }
    }
    return this;
  }

  /** Applies one of the five updates. Values are few, so that the conditional ones often apply. */
  void updateAtRandom(SplittableRandom random, long key, int percentInserts) {
    long value = random.nextLong(-1, 2);
    long expected = random.nextLong(-1, 2);
    if (random.nextInt(100) < percentInserts) {
      switch (random.nextInt(3)) {
        case 0 -> put(key, value);
        case 1 -> assertEquals(model.putIfAbsent(key, value) == null, map.putIfAbsent(key, value));
        default ->
            assertEquals(model.replace(key, expected, value), map.replace(key, expected, value));
      }
    } else if (random.nextBoolean()) {
      remove(key);
    } else {
      assertEquals(model.remove(key, expected), map.remove(key, expected));
    }
  }

  void assertSameAround(long key, int scanLimit) {
    assertEquals(model.getOrDefault(key, 42L), map.getOrDefault(key, 42));
    assertEquals(
        Stream.of(model.floorEntry(key)).filter(Objects::nonNull).toList(),
        visited(sink -> map.floor(key, sink)));
    for (int limit : new int[] {1, scanLimit}) {
      assertEquals(
          model.tailMap(key).entrySet().stream().limit(limit).toList(),
          visited(sink -> map.scan(key, Long.MAX_VALUE, limit, sink)));
    }
  }

  void assertSameBetween(long one, long other) {
    long from = Math.min(one, other);
    long to = Math.max(one, other);
    assertEquals(
        List.copyOf(model.subMap(from, true, to, true).entrySet()),
        visited(sink -> map.scan(from, to, Long.MAX_VALUE, sink)));
    assertEquals(
        List.copyOf(model.subMap(from, true, to, true).descendingMap().entrySet()),
        visited(sink -> map.scanDescending(from, to, Long.MAX_VALUE, sink)));
  }

  void assertSameContents() {
    assertEquals(List.copyOf(model.entrySet()), visited(map::forEach));
  }

  /** Checks that the pool has lent exactly the chunks that are in the map. */
  void assertNothingLeaked() {
    reclaimer.flush();
    assertEquals(Invariants.checkAllowingFrozen(map).chunks(), reclaimer.stats().inUse());
  }

  void assertIntact() {
    assertSameContents();
    Invariants.check(map);
    assertNothingLeaked();
  }

  @Override
  public void close() {
    map.close();
    reclaimer.close();
  }

  private static List<Map.Entry<Long, Long>> visited(Consumer<LongLongConsumer> visit) {
    List<Map.Entry<Long, Long>> entries = new ArrayList<>();
    visit.accept((key, value) -> entries.add(Map.entry(key, value)));
    return entries;
  }
}
