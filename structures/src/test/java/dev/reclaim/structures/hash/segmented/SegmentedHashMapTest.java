package dev.reclaim.structures.hash.segmented;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.MapCalls;
import dev.reclaim.testkit.MapConformance;
import dev.reclaim.testkit.Progress;
import dev.reclaim.testkit.Race;
import dev.reclaim.testkit.Trial;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The kit's suite at the smallest sizes, where a few calls rebuild or split a segment. */
class SegmentedHashMapTest extends MapConformance {
  @Override
  protected LongMap create(Reclaimer reclaimer, long capacity) {
    return new SegmentedHashMap(reclaimer, capacity, SegmentShape.SMALLEST, 0);
  }

  @Override
  protected boolean survivesErrors() {
    return true;
  }

  @Override
  protected void checkAtRest(LongMap map) {
    assertEquals(map.size(), census(map).entries());
  }

  private static Census census(LongMap map) {
    return Census.of(((SegmentedHashMap) map).table(), SegmentShape.SMALLEST);
  }

  @Test
  void theKeysOfARaceAreEnoughToSplitASegment() {
    try (Trial<LongMap> trial = new Trial<>(subject(schemes().get(0)))) {
      trial.compare(LongStream.range(0, keyRange()).mapToObj(MapCalls::put).toList());
      assertTrue(census(trial.structure()).deepest() > 0);
    }
  }

  @Test
  void aBucketThatRunsOutOfVersionsIsReplaced() {
    try (Trial<LongMap> trial = new Trial<>(subject(schemes().get(0)))) {
      for (int value = 0; value <= 5; value++) {
        trial.compare(List.of(MapCalls.put(1, value)));
        assertEquals(value == 4 ? 1 : 0, census(trial.structure()).frozenBuckets());
      }
      assertEquals(2, trial.reclaimer().stats().allocated());
    }
  }

  /** The reader's cell is freed and given to another key, while its own key stays in the map. */
  @EveryScheme
  @Tag(CHECKED)
  void readersAreNotMisledByACellThatIsReused(Scheme scheme) {
    Call<LongMap> getAll =
        new Call<>(
            "getAll(1)",
            map -> {
              long[] values = {-1};
              return List.of(map.getAll(new long[] {1}, 1, values, new boolean[1]), values[0]);
            });
    Call<LongMap> getOrDefault = new Call<>("getOrDefault(1)", map -> map.getOrDefault(1, -1));
    // Hashes that differ only in their low bits have the same bucket.
    KeyMix keys = new KeyMix(0);
    long neighbour = keys.keyOf(keys.hashOf(1) ^ 1);
    List<Call<LongMap>> writer = List.of(MapCalls.put(1, 11), MapCalls.put(neighbour, 20));
    for (Call<LongMap> reader : List.of(MapCalls.get(1), getOrDefault, getAll)) {
      Progress.pauseAtEachStep(
          subject(scheme),
          new Race<>(List.of(MapCalls.put(1, 10)), List.of(List.of(reader), writer)));
    }
  }
}
