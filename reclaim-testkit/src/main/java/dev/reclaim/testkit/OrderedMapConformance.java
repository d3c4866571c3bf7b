package dev.reclaim.testkit;

import static dev.reclaim.testkit.OrderedMapCalls.ordered;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.spi.Scheme;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;

/** Tests an {@link OrderedLongMap}: all of {@link MapConformance}, with navigation and scans. */
public abstract class OrderedMapConformance extends MapConformance {
  /** For subclasses. */
  protected OrderedMapConformance() {}

  @Override
  protected abstract OrderedLongMap create(Reclaimer reclaimer, long capacity);

  @Override
  final List<Call<LongMap>> traversals(long key, LongPredicate contested, Random random) {
    long from = random.nextBoolean() ? Long.MIN_VALUE : key - random.nextInt(keyRange());
    long to = random.nextBoolean() ? Long.MAX_VALUE : key + random.nextInt(keyRange());
    return List.of(
        OrderedMapCalls.scan(from, to, Long.MAX_VALUE, contested),
        OrderedMapCalls.scanDescending(from, to, Long.MAX_VALUE, contested),
        OrderedMapCalls.floor(key, contested),
        OrderedMapCalls.ceiling(key, contested));
  }

  @Override
  protected List<Call<LongMap>> callsWithCallbacks(Random random, Runnable callback) {
    List<Call<LongMap>> calls = new ArrayList<>(super.callsWithCallbacks(random, callback));
    calls.addAll(OrderedMapCalls.withCallback(random.nextInt(keyRange()), callback));
    return calls;
  }

  @EveryScheme
  void navigatesLikeTreeMap(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    try (Trial<LongMap> trial = new Trial<>(subject(scheme))) {
      for (int round = 0; round < Effort.of(12, 200); round++) {
        trial.compare(List.of(OrderedMapCalls.ends()));
        for (long limit : new long[] {0, 1, 2, 127, 128, 129, Long.MAX_VALUE}) {
          long from = random.nextInt(600) - 500L;
          long to = from + random.nextInt(1_000) - 50;
          trial.compare(List.of(OrderedMapCalls.scan(from, to, limit, unused -> false)));
          trial.compare(List.of(OrderedMapCalls.scanDescending(from, to, limit, unused -> false)));
          trial.compare(traversals(from, unused -> false, random));
        }
        trial.compare(random.longs(40, -400, 400).mapToObj(MapCalls::put).toList());
        trial.compare(random.longs(20, -400, 400).mapToObj(key -> MapCalls.remove(key)).toList());
      }
      for (long key : EXTREMES) {
        trial.compare(List.of(MapCalls.put(key, key), OrderedMapCalls.ends()));
        for (long to : EXTREMES) {
          trial.compare(List.of(OrderedMapCalls.scan(key, to, Long.MAX_VALUE, unused -> false)));
        }
      }
      OrderedLongMap map = ordered(trial.structure());
      assertThrows(IllegalArgumentException.class, () -> map.scan(0, 1, -1, (key, value) -> {}));
      List<Long> visited = new ArrayList<>();
      map.forEach((key, value) -> visited.add(key));
      assertEquals(List.copyOf(MapCalls.entries(trial.model()).keySet()), visited, "forEach");
      trial.audit();
    }
  }

  @EveryScheme
  void survivesScansThatAreAbandoned(Scheme scheme) {
    try (Trial<LongMap> trial = new Trial<>(subject(scheme))) {
      OrderedLongMap map = ordered(trial.structure());
      trial.compare(LongStream.range(0, 20).mapToObj(MapCalls::put).toList());
      assertThrows(Abort.class, () -> map.first((key, value) -> abort(trial)));
      assertThrows(Abort.class, () -> map.last((key, value) -> abort(trial)));
      assertThrows(Abort.class, () -> map.floor(5, (key, value) -> abort(trial)));
      assertThrows(Abort.class, () -> map.ceiling(5, (key, value) -> abort(trial)));
      assertThrows(Abort.class, () -> map.scan(2, 9, 5, (key, value) -> abort(trial)));
      trial.compare(randomCalls(Effort.random(scheme.name()), 100));
      trial.compareContents();
      trial.audit();
    }
  }
}
