package dev.reclaim.collection;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;

/**
 * Turns objects into the keys or values of a {@link ByteMap}, and back.
 *
 * <p>The codecs made here keep order: the bytes of two objects, compared as unsigned, are in the
 * order that each factory names. They refuse bytes that they would not have written with an {@link
 * IllegalArgumentException}. Their formats will not change.
 *
 * <p>A codec of your own must be thread-safe, and may throw. If it is for keys, two keys must have
 * the same bytes exactly when they are equal.
 *
 * @param <T> the type of the objects
 */
public interface Codec<T> {
  /** Returns the object's bytes. */
  byte[] encode(T object);

  /** Returns the object that has these bytes. It must neither change nor keep the array. */
  T decode(byte[] bytes);

  /**
   * Returns a codec for a type that converts to this one and back, such as a record to a {@link
   * #tuple}. It has this codec's bytes and order.
   *
   * @param from makes the new type from this codec's, after decoding
   * @param to turns the new type into this codec's, before encoding
   */
  default <U> Codec<U> as(
      Function<? super T, ? extends U> from, Function<? super U, ? extends T> to) {
    Objects.requireNonNull(from, "from");
    Objects.requireNonNull(to, "to");
    return new FunctionCodec<>(
        FunctionCodec.lengthOf(this),
        object -> encode(to.apply(object)),
        bytes -> from.apply(decode(bytes)));
  }

  /**
   * Returns a codec for strings as UTF-8, which sort by code point. {@link String#compareTo} agrees
   * except in one case: it puts the characters above U+FFFF, such as emoji, before those from
   * U+E000 to U+FFFF. A string with an unpaired surrogate has no UTF-8 form, and is refused with an
   * {@link IllegalArgumentException}.
   */
  static Codec<String> strings() {
    return new FunctionCodec<>(FunctionCodec.ANY_LENGTH, StrictUtf8::encode, StrictUtf8::decode);
  }

  /** Returns a codec for ints, as 4 bytes in signed order. */
  static Codec<Integer> ints() {
    return new FunctionCodec<>(
        Integer.BYTES,
        number -> ByteBuffer.allocate(Integer.BYTES).putInt(number ^ Integer.MIN_VALUE).array(),
        bytes -> ByteBuffer.wrap(bytes).getInt() ^ Integer.MIN_VALUE);
  }

  /** Returns a codec for longs, as 8 bytes in signed order. */
  static Codec<Long> longs() {
    return new FunctionCodec<>(
        Long.BYTES,
        number -> ByteBuffer.allocate(Long.BYTES).putLong(number ^ Long.MIN_VALUE).array(),
        bytes -> ByteBuffer.wrap(bytes).getLong() ^ Long.MIN_VALUE);
  }

  /**
   * Returns a codec for doubles, as 8 bytes in the order of {@link Double#compare}: -0.0 comes
   * before 0.0, and all NaNs are one value, which comes last.
   */
  static Codec<Double> doubles() {
    return longs()
        .as(
            sortable -> {
              long bits = flipIfNegative(sortable);
              double number = Double.longBitsToDouble(bits);
              if (Double.doubleToLongBits(number) != bits) {
                throw new IllegalArgumentException(
                    "The bytes are a NaN that this codec never writes");
              }
              return number;
            },
            number -> flipIfNegative(Double.doubleToLongBits(number)));
  }

  /** The bits of a negative double grow as it falls, so all but the sign are inverted. */
  private static long flipIfNegative(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }

  /**
   * Returns a codec for UUIDs, as 16 bytes in the order of {@link UUID#compareTo}. That compares
   * two signed longs, so it is not always the order of their text.
   */
  static Codec<UUID> uuids() {
    return new FunctionCodec<>(
        2 * Long.BYTES,
        id ->
            ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(id.getMostSignificantBits() ^ Long.MIN_VALUE)
                .putLong(id.getLeastSignificantBits() ^ Long.MIN_VALUE)
                .array(),
        bytes -> {
          ByteBuffer halves = ByteBuffer.wrap(bytes);
          return new UUID(halves.getLong() ^ Long.MIN_VALUE, halves.getLong() ^ Long.MIN_VALUE);
        });
  }

  /** Returns a codec for arrays as they are, in unsigned order. */
  static Codec<byte[]> bytes() {
    return new FunctionCodec<>(FunctionCodec.ANY_LENGTH, bytes -> bytes, byte[]::clone);
  }

  /**
   * Returns a codec for lists with one element for each of the given codecs. They sort by their
   * first elements, then by their second, and so on.
   *
   * <p>A list may stop early. Its bytes are then a prefix of exactly the tuples that start with its
   * elements, so it serves as a bound or for {@link OrderedByteMap#scanPrefix}. A list that is too
   * long is refused with an {@link IllegalArgumentException}, and an element of the wrong type with
   * a {@link ClassCastException}.
   */
  static Codec<List<?>> tuple(Codec<?>... elements) {
    return new TupleCodec(List.of(elements));
  }
}
