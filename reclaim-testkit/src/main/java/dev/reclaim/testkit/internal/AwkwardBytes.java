package dev.reclaim.testkit.internal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Spells {@code long}s as the keys and values that byte maps find hardest, so that the suites for
 * maps of {@code long}s can test them. It is in this package so that the model checker skips it.
 *
 * <p>Keys keep their order. Each run of eight shares a stem, and the eight endings make keys that
 * are prefixes of each other, differ only in zero bytes, differ only after a long common prefix, or
 * differ in a byte's sign. Neighbouring values have different lengths.
 */
public final class AwkwardBytes {
  private static final String LONG_PREFIX = "01" + "00ff7f80".repeat(10);

  /** In ascending order. */
  private static final List<byte[]> ENDINGS =
      List.of(
          hex(""),
          hex("00"),
          hex("0000"),
          hex("00".repeat(9)),
          hex(LONG_PREFIX),
          hex(LONG_PREFIX + "7f"),
          hex(LONG_PREFIX + "80"),
          hex("ff"));

  /** The keys from 0 to 7 have this stem alone. In the other two, the number of the run follows. */
  private static final byte[] SHORT_STEM = hex("01");

  private static final byte[] LOW_STEM = hex("00");
  private static final byte[] HIGH_STEM = hex("80" + "61".repeat(20));

  private final int[] valueLengths;

  /** Gives values these lengths in turn. Each must have room for a {@code long}. */
  public AwkwardBytes(List<Integer> valueLengths) {
    if (valueLengths.isEmpty() || valueLengths.stream().anyMatch(each -> each < Long.BYTES)) {
      throw new IllegalArgumentException("Values need at least 8 bytes each: " + valueLengths);
    }
    this.valueLengths = valueLengths.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Returns the key's bytes. */
  public static byte[] key(long key) {
    long run = Math.floorDiv(key, ENDINGS.size());
    byte[] ending = ENDINGS.get(Math.floorMod(key, ENDINGS.size()));
    byte[] stem = run == 0 ? SHORT_STEM : run < 0 ? LOW_STEM : HIGH_STEM;
    ByteBuffer bytes =
        ByteBuffer.allocate(stem.length + (run == 0 ? 0 : Long.BYTES) + ending.length);
    bytes.put(stem);
    if (run != 0) {
      bytes.putLong(run);
    }
    return bytes.put(ending).array();
  }

  /** Returns the key that these bytes spell, and fails if they spell none. */
  public static long keyOf(DirectBuffer buffer) {
    byte[] bytes = toArray(buffer);
    int stem = bytes.length > 0 && bytes[0] == HIGH_STEM[0] ? HIGH_STEM.length : LOW_STEM.length;
    boolean numbered = bytes.length >= stem + Long.BYTES && bytes[0] != SHORT_STEM[0];
    long first = numbered ? ByteBuffer.wrap(bytes).getLong(stem) * ENDINGS.size() : 0;
    for (int ending = 0; ending < ENDINGS.size(); ending++) {
      if (Arrays.equals(bytes, key(first + ending))) {
        return first + ending;
      }
    }
    throw new AssertionError("The map has a key that was never put: " + describe(bytes));
  }

  /** Returns the value's bytes, which all depend on it. Those of 0 are empty. */
  public byte[] value(long value) {
    if (value == 0) {
      return new byte[0];
    }
    // The suites' values are ten times the key plus a version. Both should change the length.
    byte[] bytes = new byte[valueLengths[Math.floorMod(value + value / 10, valueLengths.length)]];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (value * 31 + i);
    }
    return ByteBuffer.wrap(bytes).putLong(0, value).array();
  }

  /** Returns the value that these bytes spell, and fails if they spell none. */
  public long valueOf(byte[] bytes) {
    long value = bytes.length < Long.BYTES ? 0 : ByteBuffer.wrap(bytes).getLong();
    if (!Arrays.equals(bytes, value(value))) {
      throw new AssertionError("The map has a value that was never put: " + describe(bytes));
    }
    return value;
  }

  /** Returns a buffer over a copy of the bytes that does not start at the start of its array. */
  public static DirectBuffer toBuffer(byte[] bytes) {
    byte[] padded = new byte[bytes.length + 11];
    Arrays.fill(padded, (byte) 0x5a);
    System.arraycopy(bytes, 0, padded, 3, bytes.length);
    return new UnsafeBuffer(padded, 3, bytes.length);
  }

  /** Returns a copy of the whole buffer. */
  public static byte[] toArray(DirectBuffer buffer) {
    byte[] bytes = new byte[buffer.capacity()];
    buffer.getBytes(0, bytes);
    return bytes;
  }

  /** Returns a short text that tells these bytes from others: long ones show a checksum. */
  public static String describe(byte[] bytes) {
    if (bytes.length <= 16) {
      return "<" + HexFormat.of().formatHex(bytes) + ">";
    }
    CRC32 checksum = new CRC32();
    checksum.update(bytes);
    String start = HexFormat.of().formatHex(bytes, 0, 8);
    return "<"
        + start
        + "... "
        + bytes.length
        + " bytes, CRC "
        + Long.toHexString(checksum.getValue())
        + ">";
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }
}
