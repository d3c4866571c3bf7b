package dev.reclaim.collection;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes a tuple's elements one after another. An element of fixed length is written as it is. Any
 * other ends with the bytes 00 01, and each zero byte within it is written as 00 FF. So the end of
 * an element sorts before anything that could continue it, and cannot be mistaken for its content.
 */
final class TupleCodec implements Codec<List<?>> {
  /** With {@link #ZERO}, what may follow a zero byte. */
  private static final byte END = 1;

  private static final byte ZERO = -1;

  private final List<Codec<?>> codecs;

  TupleCodec(List<Codec<?>> codecs) {
    this.codecs = codecs;
  }

  @Override
  public byte[] encode(List<?> tuple) {
    if (tuple.size() > codecs.size()) {
      throw new IllegalArgumentException(
          "The tuple has " + tuple.size() + " elements, but the codec has only " + codecs.size());
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int i = 0; i < tuple.size(); i++) {
      @SuppressWarnings("unchecked") // The codec's own cast checks the element.
      Codec<Object> codec = (Codec<Object>) codecs.get(i);
      byte[] element = codec.encode(tuple.get(i));
      if (FunctionCodec.lengthOf(codec) == FunctionCodec.ANY_LENGTH) {
        writeEscaped(element, out);
      } else {
        out.writeBytes(element);
      }
    }
    return out.toByteArray();
  }

  private static void writeEscaped(byte[] element, ByteArrayOutputStream out) {
    for (byte each : element) {
      out.write(each);
      if (each == 0) {
        out.write(ZERO);
      }
    }
    out.write(0);
    out.write(END);
  }

  @Override
  public List<?> decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    List<Object> tuple = new ArrayList<>();
    while (in.hasRemaining()) {
      require(tuple.size() < codecs.size(), "they go on after its last element");
      Codec<?> codec = codecs.get(tuple.size());
      int length = FunctionCodec.lengthOf(codec);
      tuple.add(
          codec.decode(length == FunctionCodec.ANY_LENGTH ? readEscaped(in) : read(in, length)));
    }
    return List.copyOf(tuple);
  }

  private static byte[] read(ByteBuffer in, int length) {
    require(in.remaining() >= length, "they end within an element");
    byte[] element = new byte[length];
    in.get(element);
    return element;
  }

  private static byte[] readEscaped(ByteBuffer in) {
    ByteArrayOutputStream element = new ByteArrayOutputStream();
    while (true) {
      require(in.remaining() >= 2, "they end within an element");
      byte next = in.get();
      if (next == 0) {
        byte meaning = in.get();
        if (meaning == END) {
          return element.toByteArray();
        }
        require(meaning == ZERO, "a zero byte is not escaped");
      }
      element.write(next);
    }
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException("The bytes are not a tuple of this codec: " + otherwise);
    }
  }
}
