package dev.reclaim.structures;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Every map's batched get, and its calls under the caller's guard. */
@ParameterizedClass(name = "{0}")
@MethodSource("maps")
class ManyCallsTest {
  private final Reclaimer reclaimer = Reclaimer.create("epoch");
  private final LongMap map;

  static Stream<Named<Method>> maps() {
    return CapacityTest.factories()
        .filter(factory -> LongMap.class.isAssignableFrom(factory.getReturnType()))
        .map(factory -> Named.of(factory.getName(), factory));
  }

  ManyCallsTest(Method factory) throws ReflectiveOperationException {
    map = (LongMap) factory.invoke(null, reclaimer, 1 << 20);
  }

  @AfterEach
  void close() {
    reclaimer.close();
  }

  @Test
  void callsUnderAGuardLeaveItOpen() {
    try (Guard guard = reclaimer.enter()) {
      assertTrue(map.put(guard, 1, 10));
      assertFalse(map.putIfAbsent(guard, 1, 11));
      assertTrue(map.putIfAbsent(guard, 2, 20));
      assertFalse(map.replace(guard, 1, 11, 12));
      assertTrue(map.replace(guard, 1, 10, 12));
      assertEquals(12, map.getOrDefault(guard, 1, -1));
      assertFalse(map.remove(guard, 2, 21));
      assertTrue(map.remove(guard, 2, 20));
      assertEquals(-1, map.getOrDefault(guard, 2, -1));
      assertTrue(map.put(guard, 3, 30));
      assertTrue(map.remove(guard, 3));
      assertFalse(map.containsKey(guard, 3));
      assertTrue(map.containsKey(guard, 1));
      assertEquals(1, reclaimer.stats().openGuards());
    }
    assertEquals(1, map.size());
  }

  @Test
  void aLongLoopDoesNotHoldUpReclamation() {
    try (Guard guard = reclaimer.enter()) {
      for (int key = 0; key < 20_000; key++) {
        map.put(guard, key, 0);
        map.remove(guard, key);
      }
      assertTrue(reclaimer.stats().pending() < 5_000, reclaimer.stats()::toString);
    }
  }

  @Test
  void refusesAGuardThatDoesNotKeepTheMapAlive() {
    try (Reclaimer other = Reclaimer.create("epoch");
        Guard foreign = other.enter()) {
      assertThrows(IllegalArgumentException.class, () -> map.put(foreign, 1, 1));
      assertThrows(IllegalArgumentException.class, () -> map.containsKey(foreign, 1));
    }
    assertEquals(0, map.size());
    try (Guard user = reclaimer.enter();
        Guard bystander = reclaimer.enter()) {
      assertTrue(map.put(user, 1, 1));
      map.close();
      assertTrue(map.put(user, 2, 2));
      assertThrows(IllegalStateException.class, () -> map.put(bystander, 3, 3));
    }
    try (Guard after = reclaimer.enter()) {
      assertThrows(IllegalStateException.class, () -> map.getOrDefault(after, 1, 0));
    }
  }

  @Test
  void getAllAgreesWithSingleGets() {
    Random random = new Random(1);
    random.ints(300, -200, 200).forEach(key -> map.put(key, key % 3));
    for (int count : new int[] {0, 1, 7, 8, 9, 64, 65, 500}) {
      long[] keys = random.longs(count + 1, -200, 200).toArray();
      long[] expected = Arrays.stream(keys).map(key -> map.getOrDefault(key, 9)).toArray();
      expected[count] = 9;
      long[] values = new long[count + 1];
      Arrays.fill(values, 9);
      boolean[] present = new boolean[count];
      Arrays.fill(present, count % 2 == 0);
      int hits = map.getAll(keys, count, values, present);
      assertArrayEquals(expected, values);
      assertEquals(Arrays.stream(expected).filter(value -> value != 9).count(), hits);
      for (int i = 0; i < count; i++) {
        assertEquals(expected[i] != 9, present[i]);
      }
    }
  }

  @Test
  void getAllRefusesABadCountBeforeItWritesAnything() {
    map.put(0, 5);
    long[] values = new long[2];
    for (int count : new int[] {-1, 2}) {
      assertThrows(
          IndexOutOfBoundsException.class,
          () -> map.getAll(new long[2], count, values, new boolean[1]));
    }
    assertArrayEquals(new long[2], values);
  }
}
