package dev.reclaim.structures.hash.segmented;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Memory;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.ByteMap;
import dev.reclaim.structures.Structures;
import dev.reclaim.testkit.ByteMapConformance;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The kit's suite at the smallest sizes, and keys whose hashes collide. */
class ByteHashMapTest extends ByteMapConformance {
  @Override
  protected ByteMap createMap(Reclaimer reclaimer, long budgetBytes) {
    return new ByteHashMap(reclaimer, budgetBytes, SegmentShape.SMALLEST, 0, -1);
  }

  @Override
  protected boolean survivesErrors() {
    return true;
  }

  @Override
  protected boolean allocatesNoHeap() {
    return true;
  }

  @Override
  protected void checkMapAtRest(ByteMap map) {
    assertEquals(
        map.size(), Census.of(((ByteHashMap) map).table(), SegmentShape.SMALLEST).entries());
  }

  @Test
  void keepsAWindowOfKeysWithOneHashAndRefusesMore() {
    try (Reclaimer reclaimer = Reclaimer.create("epoch")) {
      ByteMap map = new ByteHashMap(reclaimer, 1 << 24, SegmentShape.DEFAULT, 0, 0);
      List<byte[]> keys = IntStream.range(0, 28).mapToObj(i -> new byte[] {(byte) i}).toList();
      keys.forEach(key -> assertTrue(map.put(key, key)));
      byte[] extra = {-1};
      String refusal =
          assertThrows(IllegalStateException.class, () -> map.put(extra, extra)).getMessage();
      assertTrue(refusal.contains("same hash"), refusal);
      keys.forEach(key -> assertArrayEquals(key, map.get(key)));
      assertEquals(28, order(map).stream().distinct().count());
      keys.forEach(key -> assertTrue(map.remove(key, key)));
      reclaimer.flush();
      assertEquals(0, reclaimer.stats().inUse());
    }
  }

  @Test
  void givesMemoryBackAsItEmpties() {
    List<byte[]> keys =
        IntStream.range(0, 50_000).mapToObj(i -> ("key " + i).getBytes(UTF_8)).toList();
    try (Reclaimer reclaimer = Reclaimer.create("epoch");
        ByteMap map = Structures.bytesHashMap(reclaimer, 1 << 26)) {
      keys.forEach(key -> map.put(key, new byte[100]));
      long full = reclaimer.stats().bytesMapped();
      keys.forEach(key -> assertTrue(map.remove(key)));
      reclaimer.flush();
      assertTrue(reclaimer.stats().bytesInUse() < 16 << 10, reclaimer.stats()::toString);
      assertTrue(reclaimer.stats().bytesMapped() < full / 8, reclaimer.stats()::toString);
    }
  }

  /** Crowded keys would make the segment grow far beyond what its entries call for. */
  @Test
  void keysChosenToCollideElsewhereTakeNoMoreRoom() {
    List<byte[]> sameHashCode =
        IntStream.range(0, 1024)
            .mapToObj(i -> Integer.toBinaryString(1024 + i).replace("0", "Aa").replace("1", "BB"))
            .map(key -> key.getBytes(UTF_8))
            .toList();
    List<byte[]> sameBucketUnderAnotherSeed =
        Stream.iterate(0, i -> i + 1)
            .map(i -> "%022d".formatted(i).getBytes(UTF_8))
            .filter(key -> Memory.hash(key, 0, key.length, 0) >>> 58 == 0)
            .limit(1024)
            .toList();
    for (List<byte[]> keys : List.of(sameHashCode, sameBucketUnderAnotherSeed)) {
      try (Reclaimer reclaimer = Reclaimer.create("epoch")) {
        ByteMap map = Structures.bytesHashMap(reclaimer, 1 << 24);
        keys.forEach(key -> map.put(key, new byte[0]));
        reclaimer.flush();
        assertTrue(reclaimer.stats().bytesInUse() < 100 * 1024, reclaimer.stats()::toString);
        ByteMap other = Structures.bytesHashMap(reclaimer, 1 << 24);
        keys.forEach(key -> other.put(key, new byte[0]));
        assertNotEquals(order(map), order(other), "two maps have the same seed");
      }
    }
  }

  private static List<String> order(ByteMap map) {
    List<String> keys = new ArrayList<>();
    map.forEach((key, value) -> keys.add(key.getStringWithoutLengthAscii(0, key.capacity())));
    return keys;
  }
}
