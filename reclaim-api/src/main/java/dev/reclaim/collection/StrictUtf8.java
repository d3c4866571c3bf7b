package dev.reclaim.collection;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/**
 * UTF-8 that refuses what it cannot convert. The methods of {@link String} put a substitute in its
 * place, which would make different keys the same.
 */
final class StrictUtf8 {
  private static final char SUBSTITUTE = 0xFFFD;

  private StrictUtf8() {}

  static byte[] encode(String text) {
    for (int index = 0; index < text.length(); ) {
      int codePoint = text.codePointAt(index);
      if (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE) {
        throw new IllegalArgumentException(
            "The string has an unpaired surrogate at index " + index + ", so it has no UTF-8 form");
      }
      index += Character.charCount(codePoint);
    }
    return text.getBytes(UTF_8);
  }

  static String decode(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    if (text.indexOf(SUBSTITUTE) >= 0 && !Arrays.equals(bytes, text.getBytes(UTF_8))) {
      throw new IllegalArgumentException("The bytes are not UTF-8");
    }
    return text;
  }
}
