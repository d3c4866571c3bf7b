package dev.reclaim.bench.workload;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.bench.catalog.OwnStructures;
import dev.reclaim.bench.peer.Peers;
import dev.reclaim.bench.spi.Structure;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.Structures;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class WorkloadTest {
  private static final int KEYS = 200;
  private static final int CAPACITY = 100_000;

  @AutoClose private final Reclaimer reclaimer = Reclaimer.create("epoch");

  static Stream<Named<Structure<?>>> structures() {
    return Stream.of(new OwnStructures(), new Peers())
        .flatMap(provider -> provider.structures().stream())
        .map(structure -> Named.of(structure.name(), structure));
  }

  @ParameterizedTest
  @MethodSource("structures")
  void everyStructureKeepsItsSizeAndPassesTheCheck(Structure<?> structure) throws Exception {
    Kind kind = Kind.of(structure.type());
    String mix = kind == Kind.ORDERED_MAP ? "30:30:30:10" : "30:30:40";
    for (Distribution distribution :
        List.of(Distribution.UNIFORM, Distribution.ASCENDING, Distribution.HOLD)) {
      Workload workload = workload(KEYS, mix, distribution);
      if (workload.objection(kind).isEmpty()) {
        try (AutoCloseable instance = structure.create(reclaimer, CAPACITY)) {
          Subject subject = exercise(instance, kind, workload, 3000);
          assertEquals(KEYS, subject.entries(), KEYS / 4.0);
          subject.verify();
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"9:1:90, UNIFORM", "20:10:70, UNIFORM", "0:0:100, UNIFORM", "20:20:60, ZIPF"})
  void theKeyRangeMakesTheSizeSteady(String mix, Distribution distribution) {
    try (OrderedLongMap map = Structures.bplusTree(reclaimer, CAPACITY)) {
      exercise(map, Kind.ORDERED_MAP, workload(1000, mix, distribution), 50_000).verify();
      assertEquals(1000, map.size(), 60);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, false", "1000, false", "1, true", "20001, true"})
  void aFillUsesDistinctKeysOfTheRange(int count, boolean linearSearch) {
    Keys keys = new Keys(workload(count, "20:20:60", Distribution.UNIFORM), Kind.MAP, linearSearch);
    LongStream filled = LongStream.range(0, count).map(keys::fillKey);
    assertEquals(count, filled.filter(key -> key >= 0 && key < 2L * count).distinct().count());
  }

  @Test
  void zipfKeysHaveTheirTheoreticalShares() {
    Keys keys = new Keys(workload(500, "20:20:60", Distribution.ZIPF), Kind.MAP, false);
    double[] shares = new double[1000];
    Arrays.stream(keys.draws).forEach(key -> shares[key] += 1.0 / keys.draws.length);
    Arrays.sort(shares);
    double total = LongStream.rangeClosed(1, 1000).mapToDouble(n -> Math.pow(n, -0.99)).sum();
    assertEquals(1 / total, shares[999], 0.003);
    assertEquals(Math.pow(10, -0.99) / total, shares[990], 0.001);
  }

  @Test
  void theCheckFindsALostKey() {
    assertCaught("entries found", map -> map.first((key, value) -> map.remove(key)));
  }

  @Test
  void theCheckFindsAnotherKeyInItsPlace() {
    assertCaught(
        "not those that were inserted",
        map -> {
          map.first((key, value) -> map.remove(key));
          map.put(-5, Ledger.valueOf(-5));
        });
  }

  @Test
  void theCheckFindsAChangedValue() {
    assertCaught("a key has the wrong value", map -> map.last((key, value) -> map.put(key, 0)));
  }

  @Test
  void theCheckFindsAReadThatLied() {
    try (OrderedLongMap map = Structures.bplusTree(reclaimer, CAPACITY)) {
      InvocationHandler lies =
          (proxy, method, arguments) ->
              method.getName().equals("getOrDefault") ? 0L : method.invoke(map, arguments);
      Class<?>[] types = {OrderedLongMap.class};
      Object liar = Proxy.newProxyInstance(getClass().getClassLoader(), types, lies);
      assertFails("an operation returned the wrong value", exercise((AutoCloseable) liar));
    }
  }

  @Test
  void theCheckFindsKeysOutOfOrder() throws Exception {
    try (AutoCloseable unordered = Structures.hashMap(reclaimer, CAPACITY)) {
      assertFails("out of order", exercise(unordered));
    }
  }

  private void assertCaught(String expected, Consumer<OrderedLongMap> damage) {
    try (OrderedLongMap map = Structures.bplusTree(reclaimer, CAPACITY)) {
      Subject subject = exercise(map);
      subject.verify();
      damage.accept(map);
      assertFails(expected, subject);
    }
  }

  private static void assertFails(String expected, Subject subject) {
    String message = assertThrows(CellFailure.class, subject::verify).getMessage();
    assertTrue(message.startsWith("WRONG CONTENTS") && message.contains(expected), message);
  }

  private static Workload workload(long keys, String mix, Distribution distribution) {
    return new Workload(2, keys, Mix.parse(mix), distribution, 10);
  }

  private static Subject exercise(AutoCloseable map) {
    return exercise(map, Kind.ORDERED_MAP, workload(KEYS, "20:20:60", Distribution.UNIFORM), 500);
  }

  /** Fills the structure, then lets two workers take turns on this thread. */
  private static Subject exercise(AutoCloseable structure, Kind kind, Workload load, int steps) {
    Subject subject = new Subject(structure, kind, load, new Keys(load, kind, false));
    subject.newFiller().fill();
    assertEquals(load.keys(), subject.entries());
    Worker[] workers = {subject.newWorker(0), subject.newWorker(1)};
    for (int step = 0; step < steps; step++) {
      workers[step % 2].step();
    }
    return subject;
  }
}
