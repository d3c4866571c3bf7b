package dev.reclaim.collection;

import java.util.Objects;
import java.util.function.Function;

/**
 * A codec made of two functions.
 *
 * @param length the number of bytes that every object has, or {@link #ANY_LENGTH}
 */
record FunctionCodec<T>(int length, Function<T, byte[]> encoder, Function<byte[], T> decoder)
    implements Codec<T> {
  static final int ANY_LENGTH = -1;

  static int lengthOf(Codec<?> codec) {
    return codec instanceof FunctionCodec<?> known ? known.length : ANY_LENGTH;
  }

  @Override
  public byte[] encode(T object) {
    return encoder.apply(Objects.requireNonNull(object, "A codec cannot encode null"));
  }

  @Override
  public T decode(byte[] bytes) {
    if (length != ANY_LENGTH && bytes.length != length) {
      throw new IllegalArgumentException(
          "This codec reads " + length + " bytes, not " + bytes.length);
    }
    return decoder.apply(bytes);
  }
}
