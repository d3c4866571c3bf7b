package dev.reclaim.bench.workload;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.bench.catalog.OwnStructures;
import dev.reclaim.bench.mechanism.Mechanisms;
import dev.reclaim.bench.peer.Peers;
import dev.reclaim.bench.spi.Structure;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.OrderedByteMap;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.Structures;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class WorkloadTest {
  private static final int KEYS = 200;
  private static final int CAPACITY = 100_000;
  private static final long BUDGET = 1 << 26;
  private static final Payload PAYLOAD =
      new Payload(new Lengths(8, 40), new Lengths(16, 300), KeyFormat.PREFIXED);

  @AutoClose private final Reclaimer reclaimer = Reclaimer.create("epoch");

  static Stream<Named<Structure<?>>> structures() {
    return Stream.of(new OwnStructures(), new Peers(), new Mechanisms())
        .flatMap(provider -> provider.structures().stream())
        .map(structure -> Named.of(structure.name(), structure));
  }

  @ParameterizedTest
  @MethodSource("structures")
  void everyStructureKeepsItsSizeAndPassesTheCheck(Structure<?> structure) throws Exception {
    Kind kind = Kind.of(structure.type());
    List<Workload> workloads = new ArrayList<>();
    for (String mix : List.of("30:30:40", "20:20:20:20:20", "20:20:40:0:20", "30:30:30:10")) {
      for (Distribution distribution : Distribution.values()) {
        // Drawing Zipf keys takes long, and has tests of its own.
        if (distribution != Distribution.ZIPF) {
          workloads.add(
              new Workload(2, KEYS, Mix.parse(mix), distribution, 10, null, 1, PAYLOAD)
                  .forKind(kind));
        }
      }
    }
    workloads.add(
        new Workload(2, KEYS, Mix.parse("0:0:100"), Distribution.SPARSE, 10, null, 4, null));
    for (Workload workload : workloads.stream().distinct().toList()) {
      if (workload.objection(kind).isEmpty()) {
        try (AutoCloseable instance =
            structure.create(reclaimer, kind.hasPayload() ? BUDGET : CAPACITY, workload.sizing())) {
          Subject subject = exercise(instance, kind, workload, 1000);
          assertEquals(workload.keys(), subject.entries(), KEYS / 4.0, workload.toString());
          subject.verify();
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Ycsb.class)
  void ycsbReadsRecordsThatArePresentAndKeepsTheirNumber(Ycsb ycsb) {
    Workload workload = new Workload(2, KEYS, ycsb.mix(), Distribution.ZIPF, 10, ycsb, 1, null);
    try (OrderedLongMap map = Structures.bplusTree(reclaimer, CAPACITY)) {
      Map<String, Integer> calls = new HashMap<>();
      Object watched =
          proxy(
              OrderedLongMap.class,
              (proxy, method, arguments) -> {
                boolean misses =
                    method.getName().equals("getOrDefault")
                        && !map.containsKey((Long) arguments[0]);
                calls.merge(misses ? "miss" : method.getName(), 1, Integer::sum);
                return method.invoke(map, arguments);
              });
      exercise((AutoCloseable) watched, Kind.ORDERED_MAP, workload, 2000).verify();

      assertEquals(KEYS, map.size());
      Mix mix = ycsb.mix();
      int reads = mix.read() + (ycsb == Ycsb.F ? mix.put() : 0);
      int misses = calls.getOrDefault("miss", 0);
      assertEquals(20 * reads, calls.getOrDefault("getOrDefault", 0) + misses, 100);
      assertEquals(20 * mix.put(), calls.getOrDefault("put", 0), 100);
      assertEquals(20 * mix.scan(), calls.getOrDefault("scan", 0), 100);
      assertTrue(misses <= (ycsb == Ycsb.D ? 500 : 0), "misses: " + misses);
    }
  }

  @Test
  void aDrainEmptiesWhatTheFillPutIn() {
    Workload workload = workload(KEYS, "0:100:0", Distribution.UNIFORM);
    try (LongPriorityQueue queue = Structures.priorityQueue(reclaimer, CAPACITY)) {
      Subject subject = exercise(queue, Kind.PRIORITY_QUEUE, workload, 0);
      Worker worker = subject.newFiller();
      while (worker.drainStep()) {
        assertEquals(KEYS - worker.operations(), subject.entries());
      }
      assertFalse(queue.peek((priority, value) -> {}));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "8, 8, PREFIXED, [0-9a-f]{8}",
    "24, 24, PREFIXED, user:id:[0-9a-f]{16}",
    "60, 90, URL, https://www.[0-9a-f]{2}.example/[0-9a-f]/catalog/.{11}[0-9a-f]{16}.*"
  })
  void byteKeysAreDistinctAndHaveTheirForm(int least, int most, KeyFormat format, String form) {
    ByteEntries entries =
        new ByteEntries(
            new Payload(new Lengths(least, most), PAYLOAD.valueBytes(), format),
            Distribution.UNIFORM);
    Set<String> keys = new HashSet<>();
    for (long number = 0; number < 5000; number++) {
      DirectBuffer key = entries.key(number);
      String text = key.getStringWithoutLengthAscii(0, key.capacity());
      assertTrue(keys.add(text) && text.matches(form) && text.length() <= most, text);
    }
  }

  @Test
  void theCheckFindsAByteValueThatWasCutShort() throws Exception {
    Structure<?> peer =
        new Peers()
            .structures().stream()
                .filter(one -> one.type() == OrderedByteMap.class)
                .findFirst()
                .orElseThrow();
    Workload workload =
        new Workload(2, KEYS, Mix.parse("0:0:100"), Distribution.UNIFORM, 10, null, 1, PAYLOAD);
    try (OrderedByteMap map = (OrderedByteMap) peer.create(reclaimer, BUDGET)) {
      Subject subject = exercise(map, Kind.ORDERED_BYTE_MAP, workload, 100);
      map.first((key, value) -> map.put(key, new UnsafeBuffer(value, 0, value.capacity() - 1)));
      assertFails("a key has the wrong value", subject);
    }
  }

  private static Object proxy(Class<?> type, InvocationHandler handler) {
    return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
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
      Object liar = proxy(OrderedLongMap.class, lies);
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
    return new Workload(2, keys, Mix.parse(mix), distribution, 10, null, 1, null);
  }

  private static Subject exercise(AutoCloseable map) {
    return exercise(map, Kind.ORDERED_MAP, workload(KEYS, "20:20:60", Distribution.UNIFORM), 500);
  }

  /** Fills the structure, then lets two workers take turns on this thread. */
  private static Subject exercise(AutoCloseable structure, Kind kind, Workload load, int steps) {
    Subject subject = new Subject(structure, kind, load, new Keys(load, kind, false));
    subject.newFiller().fill();
    subject.filled();
    assertEquals(load.keys(), subject.entries());
    Worker[] workers = {subject.newWorker(0), subject.newWorker(1)};
    for (int step = 0; step < steps; step++) {
      workers[step % 2].step();
    }
    return subject;
  }
}
