package dev.reclaim.structures;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.ByteMap;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every structure takes the capacities that are documented, and refuses the others by name. */
class CapacityTest {
  static Stream<Method> factories() {
    return Stream.of(Structures.class.getMethods())
        .filter(m -> List.of(m.getParameterTypes()).equals(List.of(Reclaimer.class, long.class)))
        .filter(m -> !ByteMap.class.isAssignableFrom(m.getReturnType()))
        .sorted(Comparator.comparing(Method::getName));
  }

  @ParameterizedTest
  @MethodSource("factories")
  void outOfRangeIsRefusedAndLeavesNoPool(Method factory) {
    try (Reclaimer reclaimer = Reclaimer.create("epoch")) {
      for (long capacity : new long[] {0, -1, Structures.MAX_CAPACITY + 1, Long.MAX_VALUE}) {
        Throwable refusal =
            assertThrows(
                    InvocationTargetException.class,
                    () -> factory.invoke(null, reclaimer, capacity))
                .getCause();
        assertInstanceOf(IllegalArgumentException.class, refusal);
        assertTrue(refusal.getMessage().matches("The capacity of .*, not " + capacity));
      }
      assertEquals(List.of(), reclaimer.stats().pools());
    }
  }

  @ParameterizedTest
  @MethodSource("factories")
  void bothEndsOfTheRangeCostLittleUntilUsed(Method factory) throws Exception {
    try (Reclaimer reclaimer = Reclaimer.create("eras")) {
      for (long capacity : new long[] {1, Structures.MAX_CAPACITY}) {
        try (AutoCloseable structure = (AutoCloseable) factory.invoke(null, reclaimer, capacity)) {
          assertTrue(reclaimer.stats().bytesMapped() < 1 << 20, structure + " maps too much");
        }
        assertEquals(0, reclaimer.stats().bytesMapped());
      }
    }
  }
}
