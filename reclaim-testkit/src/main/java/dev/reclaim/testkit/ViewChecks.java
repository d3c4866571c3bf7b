package dev.reclaim.testkit;

import static dev.reclaim.testkit.ByteMapConformance.filled;
import static dev.reclaim.testkit.internal.AwkwardBytes.key;
import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.ByteView;
import dev.reclaim.testkit.MapConformance.Abort;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.function.Executable;

/** The promises of {@link ByteView}: right bytes, checked bounds, and no reads from elsewhere. */
final class ViewChecks {
  private ViewChecks() {}

  /** Views a value of each length while the map changes, and closes the trial. */
  static void run(Trial<ByteMap> trial, List<Integer> lengths) {
    try (trial) {
      ByteMap map = trial.structure();
      for (int length : lengths) {
        byte[] value = filled(length, length);
        List<ByteView> escaped = new ArrayList<>();
        map.put(key(3), value);
        assertThrows(
            Abort.class,
            () ->
                map.view(
                    key(3),
                    view -> {
                      escaped.add(view);
                      throw new Abort();
                    }));
        assertDead(escaped.get(0));
        assertTrue(
            map.view(
                key(3),
                view -> {
                  escaped.add(view);
                  Crowd.run(1, other -> assertDead(view));
                  churn(trial, length);
                  assertShows(value, view);
                }));
        assertDead(escaped.get(1));
      }
      trial.audit();
    }
  }

  /** Replaces and removes the entry and its neighbours, so that their memory is used again. */
  private static void churn(Trial<ByteMap> trial, int length) {
    ByteMap map = trial.structure();
    for (int i = 0; i < 48; i++) {
      map.put(key(i % 12), filled(length, -i));
      map.view(key(i % 12), nested -> assertEquals(length, nested.length(), "a nested view"));
      map.remove(key((i + 6) % 12));
      trial.reclaimer().flush();
    }
  }

  private static void assertShows(byte[] value, ByteView view) {
    int length = value.length;
    assertArrayEquals(value, view.toArray(), "a value whose entry changed during the callback");
    assertEquals(value[length - 1], view.getByte(length - 1));
    for (ByteOrder order : List.of(BIG_ENDIAN, LITTLE_ENDIAN)) {
      ByteBuffer expected = ByteBuffer.wrap(value).order(order);
      assertEquals(expected.getInt(1), view.getInt(1, order));
      assertEquals(expected.getLong(length - 8), view.getLong(length - 8, order));
    }
    byte[] part = new byte[4];
    view.getBytes(2, part, 1, 3);
    assertArrayEquals(Arrays.copyOfRange(value, 2, 5), Arrays.copyOfRange(part, 1, 4));
    List<Executable> outOfBounds =
        List.of(
            () -> view.getByte(-1),
            () -> view.getByte(length),
            () -> view.getInt(length - 3, BIG_ENDIAN),
            () -> view.getLong(length - 7, BIG_ENDIAN),
            () -> view.getLong(Integer.MAX_VALUE, BIG_ENDIAN),
            () -> view.getBytes(length - 1, part, 0, 2),
            () -> view.getBytes(0, part, 0, -1),
            () -> view.getBytes(0, part, 2, 3));
    outOfBounds.forEach(read -> assertThrows(IndexOutOfBoundsException.class, read));
  }

  private static void assertDead(ByteView view) {
    List<Executable> reads =
        List.of(
            view::length,
            view::toArray,
            () -> view.getByte(0),
            () -> view.getInt(0, BIG_ENDIAN),
            () -> view.getLong(0, BIG_ENDIAN),
            () -> view.getBytes(0, new byte[1], 0, 1));
    reads.forEach(read -> assertThrows(IllegalStateException.class, read, "a view that escaped"));
  }
}
