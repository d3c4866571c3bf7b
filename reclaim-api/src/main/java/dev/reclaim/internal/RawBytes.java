package dev.reclaim.internal;

import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

/**
 * Reads and compares runs of bytes, without checks. A run is named as {@code Unsafe} names it: by
 * an array and an offset, or by null and an address. No byte outside a run is touched.
 */
public final class RawBytes {
  private RawBytes() {}

  /** Returns up to 8 leading bytes as a big-endian number, with zeros after a shorter run. */
  public static long bigEndian(byte @Nullable [] base, long at, int length) {
    return length >= Long.BYTES
        ? UnsafeApi.getLongUnaligned(base, at, true)
        : Long.reverseBytes(partialWord(base, at, length));
  }

  /** Orders two runs as unsigned bytes. A run comes before any longer one that it begins. */
  public static int compare(
      long address, int length, byte @Nullable [] base, long at, int otherLength) {
    int order = compare(address, base, at, Math.min(length, otherLength));
    return order != 0 ? order : Integer.compare(length, otherLength);
  }

  private static int compare(long address, byte @Nullable [] base, long at, int length) {
    if (length < Long.BYTES) {
      return Long.compareUnsigned(bigEndian(null, address, length), bigEndian(base, at, length));
    }
    // The last word may overlap the one before it, whose bytes are known to be equal.
    int last = length - Long.BYTES;
    int offset = 0;
    while (offset < last && word(null, address + offset) == word(base, at + offset)) {
      offset += Long.BYTES;
    }
    offset = Math.min(offset, last);
    return Long.compareUnsigned(
        bigEndian(null, address + offset, Long.BYTES), bigEndian(base, at + offset, Long.BYTES));
  }

  /** Returns 8 bytes as a little-endian number. */
  static long word(byte @Nullable [] base, long at) {
    return UnsafeApi.getLongUnaligned(base, at, false);
  }

  /** Returns 0 to 7 bytes as a little-endian number, from reads that may overlap. */
  static long partialWord(byte @Nullable [] base, long at, int length) {
    if (length >= Integer.BYTES) {
      int second = length - Integer.BYTES;
      return unsignedInt(base, at) | unsignedInt(base, at + second) << (second * Byte.SIZE);
    }
    if (length <= 0) {
      return 0;
    }
    return byteInPlace(base, at, 0)
        | byteInPlace(base, at, length / 2)
        | byteInPlace(base, at, length - 1);
  }

  private static long unsignedInt(byte @Nullable [] base, long at) {
    return Integer.toUnsignedLong(UnsafeApi.getIntUnaligned(base, at, false));
  }

  private static long byteInPlace(byte @Nullable [] base, long at, int index) {
    return Byte.toUnsignedLong(UnsafeApi.getByte(base, at + index)) << (index * Byte.SIZE);
  }
}
