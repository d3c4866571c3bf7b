package dev.reclaim.testkit;

import dev.reclaim.collection.ByteMap;
import dev.reclaim.testkit.ByteMapCalls.Form;
import dev.reclaim.testkit.ByteMapCalls.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Random calls on a family of keys, each of which is an earlier one cut short, extended or changed
 * in one byte. So keys share long prefixes and are prefixes of each other. Most bytes are zero or
 * lie where the sign changes.
 */
final class RandomBytes {
  private static final byte[] ALPHABET = {0, 0, 0, 1, 0x7f, -0x80, -1, -1};

  /** Keys of a map without a limit stop here. */
  private static final int LONGEST_KEY = 4096;

  private final Random random;
  private final int maxKeyLength;
  private final int maxValueLength;
  private final List<byte[]> keys = new ArrayList<>();

  /** For each key, the value that it was last offered, so that conditional updates often match. */
  private final List<byte[]> values = new ArrayList<>();

  RandomBytes(ByteMap map, int keyCount, Random random) {
    this.random = random;
    maxKeyLength = Math.min(map.maxKeyLength(), LONGEST_KEY);
    maxValueLength = map.maxValueLength();
    keys.add(new byte[0]);
    keys.add(resized(new byte[0], maxKeyLength));
    while (keys.size() < keyCount) {
      keys.add(relative(maxKeyLength));
    }
    keys.forEach(unused -> values.add(value()));
  }

  /** Returns a call that is more likely to add an entry than to remove one, or the reverse. */
  Call<ByteMap> call(boolean growing) {
    int index = random.nextInt(keys.size());
    Kind kind = random.nextBoolean() ? pick(Kind.values()) : growing ? Kind.PUT : Kind.REMOVE;
    byte[] expected = random.nextInt(3) == 0 ? changed(values.get(index)) : values.get(index);
    byte[] value = random.nextInt(4) == 0 ? changed(values.get(index)) : value();
    if (kind.compareTo(Kind.COMPUTE) <= 0) {
      values.set(index, value);
    }
    return ByteMapCalls.of(kind, pick(Form.values()), keys.get(index), expected, value);
  }

  /** Returns a key, or something near one, which may be longer than a key can be. */
  byte[] bound() {
    return random.nextBoolean() ? key() : relative(maxKeyLength + 3);
  }

  private byte[] key() {
    return keys.get(random.nextInt(keys.size()));
  }

  private byte[] relative(int longest) {
    byte[] key = key();
    return switch (random.nextInt(6)) {
      case 0 -> changed(key);
      case 1 -> resized(key, random.nextInt(key.length + 1));
      case 2 -> resized(key, Math.min(key.length, random.nextInt(12)));
      case 3 -> resized(key, Math.min(longest, key.length + random.nextInt(40)));
      default -> resized(key, Math.min(longest, key.length + 1));
    };
  }

  /** Most values are short, and all lengths near a map's limit for inline values come up. */
  private byte[] value() {
    int longest = pick(new Integer[] {2, 20, 20, 150, 150, 300, 300, 3_000});
    boolean huge = random.nextInt(200) == 0;
    byte[] value = new byte[Math.min(maxValueLength, random.nextInt(huge ? 200_000 : longest))];
    random.nextBytes(value);
    return value;
  }

  private byte[] resized(byte[] bytes, int length) {
    byte[] result = Arrays.copyOf(bytes, length);
    for (int i = bytes.length; i < length; i++) {
      result[i] = ALPHABET[random.nextInt(ALPHABET.length)];
    }
    return result;
  }

  /** Changes one bit, often in the last byte. */
  private byte[] changed(byte[] bytes) {
    byte[] result = bytes.clone();
    if (result.length > 0) {
      int index = random.nextBoolean() ? result.length - 1 : random.nextInt(result.length);
      result[index] ^= (byte) (1 << random.nextInt(Byte.SIZE));
    }
    return result;
  }

  private <T> T pick(T[] choices) {
    return choices[random.nextInt(choices.length)];
  }
}
