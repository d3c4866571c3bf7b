package dev.reclaim;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ReadOnlyBufferException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.UnsafeApi;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The byte methods of {@link Memory}, against the JDK's own on the same bytes. */
class MemoryBytesTest {
  private static final int LONGEST = 70;

  private final long memory = UnsafeApi.allocateMemory(256);
  private final long first = memory + 3;
  private final long second = memory + 133;
  private final Random random = new Random(1);

  @AfterEach
  void close() {
    UnsafeApi.freeMemory(memory);
  }

  private byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  /** Returns buffers of each kind that hold the bytes at offset 2. */
  private static List<ByteBuffer> buffersOf(byte[] bytes) {
    int size = bytes.length + 9;
    return List.of(
        ByteBuffer.allocate(size).position(4).slice().put(2, bytes),
        ByteBuffer.allocateDirect(size).position(4).slice().put(2, bytes).position(1));
  }

  @Test
  void everySourceCopiesComparesAndHashesAlike() {
    for (int length = 0; length <= LONGEST; length++) {
      byte[] bytes = bytes(length);
      long hash = Memory.hash(bytes, 0, length, 7);
      for (ByteBuffer buffer : buffersOf(bytes)) {
        UnsafeBuffer agrona = new UnsafeBuffer(buffer);
        Memory.fill(first, length, (byte) 0);
        Memory.copyIn(first, buffer.asReadOnlyBuffer(), 2, length);
        Memory.copyIn(second, agrona, 2, length);
        assertTrue(Memory.equal(first, second, length));
        assertTrue(Memory.equal(first, bytes, 0, length));
        assertTrue(Memory.equal(first, buffer, 2, length));
        assertTrue(Memory.equal(first, agrona, 2, length));
        assertEquals(hash, Memory.hash(first, length, 7));
        assertEquals(hash, Memory.hash(buffer, 2, length, 7));
        assertEquals(hash, Memory.hash(agrona, 2, length, 7));
        Memory.copyOut(first, buffer, 1, length);
        assertEquals(ByteBuffer.wrap(bytes), buffer.slice(1, length));
        Memory.copyOut(first, agrona, 3, length);
        assertEquals(ByteBuffer.wrap(bytes), buffer.slice(3, length));
      }
    }
  }

  @Test
  void comparisonIsThatOfUnsignedBytes() {
    for (int round = 0; round < 5_000; round++) {
      byte[] a = bytes(random.nextInt(30));
      byte[] b = Arrays.copyOf(a, random.nextBoolean() ? a.length : random.nextInt(30));
      for (int changes = random.nextInt(3); changes > 0 && b.length > 0; changes--) {
        b[random.nextInt(b.length)] = (byte) random.nextInt();
      }
      Memory.copyIn(first, a, 0, a.length);
      Memory.copyIn(second, b, 0, b.length);
      int expected = Integer.signum(Arrays.compareUnsigned(a, b));
      assertEquals(expected, Integer.signum(Memory.compare(first, a.length, second, b.length)));
      assertEquals(expected, Integer.signum(Memory.compare(first, a.length, b, 0, b.length)));
      assertEquals(
          ByteBuffer.wrap(Arrays.copyOf(a, 8)).getLong(), Memory.getBigEndian(first, a.length));
    }
  }

  @Test
  void numbersAreInTheMachinesOrderAndCopiesMayOverlap() {
    Memory.setByte(first, (byte) -2);
    Memory.setInt(first + 1, 0x01020304);
    Memory.setUnaligned(first + 5, Long.MIN_VALUE + 9);
    Memory.copy(first, first + 1, 13);
    byte[] copy = new byte[13];
    Memory.copyOut(first + 1, copy, 0, 13);
    ByteBuffer expected = ByteBuffer.allocate(13).order(ByteOrder.nativeOrder());
    expected.put((byte) -2).putInt(0x01020304).putLong(Long.MIN_VALUE + 9);
    assertArrayEquals(expected.array(), copy);
    assertEquals(-2, Memory.getByte(first + 1));
    assertEquals(0x01020304, Memory.getInt(first + 2));
    assertEquals(Long.MIN_VALUE + 9, Memory.getUnaligned(first + 6));
  }

  @Test
  void aBadRangeIsRefusedBeforeAnythingIsWritten() {
    Memory.setUnaligned(first, 0);
    byte[] array = bytes(8);
    ByteBuffer limited = ByteBuffer.allocateDirect(16).limit(8);
    UnsafeBuffer agrona = new UnsafeBuffer(array);
    Class<IndexOutOfBoundsException> refusal = IndexOutOfBoundsException.class;
    for (int[] range : new int[][] {{-1, 2}, {1, 8}, {0, -1}, {1, Integer.MAX_VALUE}}) {
      assertThrows(refusal, () -> Memory.copyIn(first, array, range[0], range[1]));
      assertThrows(refusal, () -> Memory.copyIn(first, limited, range[0], range[1]));
      assertThrows(refusal, () -> Memory.copyOut(first, agrona, range[0], range[1]));
      assertThrows(refusal, () -> Memory.compare(first, 8, agrona, range[0], range[1]));
      assertThrows(refusal, () -> Memory.hash(limited, range[0], range[1], 0));
    }
    assertEquals(0, Memory.getUnaligned(first));
    assertThrows(
        ReadOnlyBufferException.class,
        () -> Memory.copyOut(first, limited.asReadOnlyBuffer(), 0, 1));
  }

  @Test
  void anExpandableTargetGrows() {
    byte[] bytes = bytes(LONGEST);
    Memory.copyIn(first, bytes, 0, LONGEST);
    ExpandableArrayBuffer target = new ExpandableArrayBuffer(4);
    Memory.copyOut(first, target, 0, LONGEST);
    assertArrayEquals(bytes, Arrays.copyOf(target.byteArray(), LONGEST));
  }

  @Test
  void nearlyEqualInputsNeverCollide() {
    for (long seed : new long[] {0, -1, random.nextLong()}) {
      Set<Long> hashes = new HashSet<>();
      for (int length = 0; length <= LONGEST; length++) {
        byte[] bytes = new byte[length];
        assertTrue(hashes.add(Memory.hash(bytes, 0, length, seed)));
        for (int bit = 0; bit < length * 8; bit++) {
          flip(bytes, bit);
          assertTrue(hashes.add(Memory.hash(bytes, 0, length, seed)));
          flip(bytes, bit);
        }
      }
    }
  }

  @Test
  void eachBitOfTheInputFlipsEachBitOfTheHashHalfTheTime() {
    int length = 17;
    int samples = 600;
    for (int bit = 0; bit < length * 8; bit++) {
      int[] flips = new int[Long.SIZE];
      for (int sample = 0; sample < samples; sample++) {
        byte[] bytes = bytes(length);
        long before = Memory.hash(bytes, 0, length, 0);
        flip(bytes, bit);
        long change = before ^ Memory.hash(bytes, 0, length, 0);
        Arrays.setAll(flips, out -> flips[out] + (int) (change >>> out & 1));
      }
      for (int count : flips) {
        assertEquals(0.5, (double) count / samples, 0.11, "input bit " + bit);
      }
    }
  }

  private static void flip(byte[] bytes, int bit) {
    bytes[bit / 8] ^= (byte) (1 << bit % 8);
  }
}
