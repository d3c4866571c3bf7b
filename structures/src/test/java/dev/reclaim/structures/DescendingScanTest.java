package dev.reclaim.structures;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.OrderedLongMap;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each implementation of the descending scan: the chunks', the base class's and the default. */
class DescendingScanTest {
  static Stream<Named<BiFunction<Reclaimer, Long, OrderedLongMap>>> maps() {
    return Stream.of(
        Named.of("bplus-tree", Structures::bplusTree),
        Named.of("chunked-list", Structures::chunkedList),
        Named.of("linked-list", Structures::linkedList),
        Named.of("internal-bst", Structures::internalBst),
        Named.of("a user's map", (r, n) -> withDefaultMethods(Structures.bplusTree(r, n))));
  }

  @ParameterizedTest
  @MethodSource("maps")
  void matchesTreeMap(BiFunction<Reclaimer, Long, OrderedLongMap> maps) {
    SplittableRandom random = new SplittableRandom(1);
    long[] keys = random.longs(300).toArray();
    keys[0] = Long.MAX_VALUE;
    keys[1] = Long.MIN_VALUE;
    TreeMap<Long, Long> model = new TreeMap<>();
    try (Reclaimer reclaimer = Reclaimer.create("anchor")) {
      OrderedLongMap map = maps.apply(reclaimer, 300L);
      for (long key : keys) {
        map.put(key, ~key);
        model.put(key, ~key);
      }
      assertSameScan(model, map, Long.MAX_VALUE, Long.MIN_VALUE, Long.MAX_VALUE);
      assertSameScan(model, map, Long.MIN_VALUE, Long.MIN_VALUE, 2);
      for (int limit = 0; limit < 40; limit++) {
        long from = keys[random.nextInt(keys.length)] + random.nextInt(-1, 2);
        long to = keys[random.nextInt(keys.length)] + random.nextInt(-1, 2);
        assertSameScan(model, map, from, to, (long) limit * limit);
      }
      assertThrows(
          IllegalArgumentException.class, () -> map.scanDescending(0, 1, -1, (k, v) -> {}));
      map.close();
      assertThrows(IllegalStateException.class, () -> map.scanDescending(1, 0, 1, (k, v) -> {}));
    }
  }

  private static void assertSameScan(
      TreeMap<Long, Long> model, OrderedLongMap map, long from, long to, long limit) {
    List<Map.Entry<Long, Long>> seen = new ArrayList<>();
    long visited = map.scanDescending(to, from, limit, (k, v) -> seen.add(Map.entry(k, v)));
    assertEquals(
        model.descendingMap().tailMap(from).entrySet().stream()
            .filter(entry -> entry.getKey() >= to)
            .limit(limit)
            .toList(),
        seen);
    assertEquals(seen.size(), visited);
  }

  /** Returns a map that implements the interface's abstract methods and no others. */
  private static OrderedLongMap withDefaultMethods(OrderedLongMap map) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          try {
            return method.isDefault()
                ? InvocationHandler.invokeDefault(proxy, method, arguments)
                : method.invoke(map, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    return (OrderedLongMap)
        Proxy.newProxyInstance(
            OrderedLongMap.class.getClassLoader(), new Class<?>[] {OrderedLongMap.class}, handler);
  }
}
