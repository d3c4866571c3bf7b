package dev.reclaim.structures.chunk.bytes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The tree with chunks of the size that users get, which the kit's suite does not reach. */
class FullSizeTreeTest {
  private final Random random = new Random(1);
  private final Reclaimer reclaimer = Reclaimer.create("epoch-hazard");
  private final ByteTree tree = new ByteTree(reclaimer, 256 << 20);
  private final NavigableMap<byte[], byte[]> model = new TreeMap<>(Arrays::compareUnsigned);

  @AfterEach
  void close() {
    tree.close();
    reclaimer.close();
  }

  /** Mostly zeros, so that keys share long prefixes, begin each other and tie in their heads. */
  @Test
  void agreesWithAModelOnAwkwardKeys() {
    for (int i = 0; i < 10_000; i++) {
      byte[] key = new byte[random.nextInt(60)];
      for (int marks = 0; marks < 2 && key.length > 0; marks++) {
        key[random.nextInt(key.length)] = (byte) (random.nextInt(3) - 1);
      }
      put(key, random.nextInt(2 * LeafEntry.MAX_INLINE));
    }
    assertEquals(3, assertAgrees().levels);
    removeAllBut(model.size() / 10);
    assertAgrees();
  }

  /** These entries are the largest, and take the places in a leaf to their limit. */
  @Test
  void fillsLeavesWithTheLongestKeys() {
    for (int i = 0; i < 500; i++) {
      byte[] key = new byte[tree.maxKeyLength()];
      key[i % 2 == 0 ? 0 : key.length - 1] = (byte) random.nextInt();
      put(key, LeafEntry.MAX_INLINE);
    }
    assertAgrees();
    removeAllBut(0);
    assertAgrees();
  }

  @Test
  void givesMemoryBackAsItEmpties() {
    int entries = 30_000;
    for (int i = 0; i < entries; i++) {
      put("user:id:%016x".formatted(random.nextLong()).getBytes(StandardCharsets.US_ASCII), 100);
    }
    assertUsesAtMost(150L * entries);
    removeAllBut(entries / 10);
    assertUsesAtMost(200L * entries / 10);
    removeAllBut(0);
    assertUsesAtMost(2 << 10);
    assertEquals(1, assertAgrees().levels);
  }

  private void assertUsesAtMost(long bytes) {
    reclaimer.flush();
    long used = reclaimer.stats().bytesInUse();
    assertTrue(used <= bytes, () -> model.size() + " entries take " + used + " bytes");
  }

  private void put(byte[] key, int valueLength) {
    byte[] value = new byte[valueLength];
    random.nextBytes(value);
    assertEquals(model.put(key, value) == null, tree.put(key, value));
  }

  private void removeAllBut(int kept) {
    List<byte[]> keys = new ArrayList<>(model.keySet());
    Collections.shuffle(keys, random);
    for (byte[] key : keys.subList(kept, keys.size())) {
      assertTrue(tree.remove(key, model.remove(key)));
    }
  }

  private ByteTreeShape assertAgrees() {
    model.forEach((key, value) -> assertArrayEquals(value, tree.get(key)));
    DirectBuffer least = new UnsafeBuffer(new byte[0]);
    assertEquals(model.size(), tree.scan(least, null, Long.MAX_VALUE, expecting(model)));
    assertEquals(
        model.size(),
        tree.scanDescending(least, null, Long.MAX_VALUE, expecting(model.descendingMap())));
    return ByteTreeShape.of(tree).assertTidy();
  }

  private static BiConsumer<DirectBuffer, DirectBuffer> expecting(Map<byte[], byte[]> entries) {
    Iterator<Map.Entry<byte[], byte[]>> expected = entries.entrySet().iterator();
    return (key, value) -> {
      Map.Entry<byte[], byte[]> entry = expected.next();
      assertEquals(0, new UnsafeBuffer(entry.getKey()).compareTo(key), "a key");
      assertEquals(0, new UnsafeBuffer(entry.getValue()).compareTo(value), "a value");
    };
  }
}
