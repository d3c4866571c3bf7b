package dev.reclaim.bench.workload;

import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Writes the key and the value that go with a key's number. It rewrites only a few words of buffers
 * that it reuses, so that it costs far less than a map's operation. Not thread-safe.
 */
final class ByteEntries {
  private static final String PREFIX = "user:id:";
  private static final String SITE = "https://www.__.example/_/";
  private static final String PATH = "catalog/items/";
  private static final int HOST_AT = SITE.indexOf('_');
  private static final int SECTION_AT = SITE.lastIndexOf('_');

  private final boolean url;
  private final boolean inOrder;

  /** Whether a key has 16 digits. One that is too short for them has 8. */
  private final boolean wide;

  private final int digitsAt;
  private final int[] keyLengths;
  private final int[] valueLengths;
  private final byte[] keyBytes;
  private final byte[] valueBytes;
  private final UnsafeBuffer key = new UnsafeBuffer();
  private final UnsafeBuffer value = new UnsafeBuffer();

  ByteEntries(Payload payload, Distribution distribution) {
    url = payload.keyFormat() == KeyFormat.URL;
    inOrder = distribution == Distribution.ASCENDING;
    int shortest = payload.keyBytes().least();
    wide = shortest >= 2 * Long.BYTES;
    digitsAt = shortest - (wide ? 2 : 1) * Long.BYTES;
    keyLengths = payload.keyBytes().table();
    valueLengths = payload.valueBytes().table();
    int longest = payload.keyBytes().most();
    String text =
        url
            ? SITE + PATH.repeat(longest / PATH.length() + 1)
            : PREFIX.repeat(longest / PREFIX.length() + 1);
    keyBytes = text.substring(0, longest).getBytes(StandardCharsets.US_ASCII);
    valueBytes = new byte[payload.valueBytes().most()];
    key.wrap(keyBytes);
    value.wrap(valueBytes);
  }

  /** Returns the key, which is valid until the next call. No two numbers have the same key. */
  DirectBuffer key(long number) {
    long hash = Scramble.bits(number);
    int length = Lengths.pick(keyLengths, hash);
    if (length != key.capacity()) {
      key.wrap(keyBytes, 0, length);
    }
    if (wide) {
      long name = inOrder ? number : hash;
      key.putLong(digitsAt, digits(name >>> Integer.SIZE), ByteOrder.BIG_ENDIAN);
      key.putLong(digitsAt + Long.BYTES, digits(name), ByteOrder.BIG_ENDIAN);
    } else {
      key.putLong(
          digitsAt, digits(inOrder ? number : number * Scramble.GOLDEN), ByteOrder.BIG_ENDIAN);
    }
    if (url) {
      long place = digits(Scramble.bits(hash));
      key.putShort(HOST_AT, (short) (place >>> Byte.SIZE));
      key.putByte(SECTION_AT, (byte) place);
    }
    return key;
  }

  /**
   * Returns a value that starts with this word and ends with its last byte, until the next call.
   */
  DirectBuffer value(long word) {
    int length = lengthOf(word);
    if (length != value.capacity()) {
      value.wrap(valueBytes, 0, length);
    }
    value.putByte(length - 1, (byte) (word >>> 56));
    value.putLong(0, word, ByteOrder.LITTLE_ENDIAN);
    return value;
  }

  /** Returns the word that a value starts with; another word if the rest does not agree with it. */
  long wordOf(DirectBuffer found, int length) {
    long word = found.getLong(0, ByteOrder.LITTLE_ENDIAN);
    return length == lengthOf(word) && found.getByte(length - 1) == (byte) (word >>> 56)
        ? word
        : ~word;
  }

  private int lengthOf(long word) {
    return Lengths.pick(valueLengths, (word * Scramble.GOLDEN) >>> 54);
  }

  /** Spells the low 32 bits as eight hexadecimal digits, one in each byte. */
  private static long digits(long bits) {
    long nibbles = bits & 0xFFFFFFFFL;
    nibbles = (nibbles | nibbles << 16) & 0x0000FFFF0000FFFFL;
    nibbles = (nibbles | nibbles << 8) & 0x00FF00FF00FF00FFL;
    nibbles = (nibbles | nibbles << 4) & 0x0F0F0F0F0F0F0F0FL;
    long letters = (nibbles + 0x0606060606060606L) >>> 4 & 0x0101010101010101L;
    return nibbles + 0x3030303030303030L + letters * ('a' - '0' - 10);
  }
}
