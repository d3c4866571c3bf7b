package dev.reclaim.collection;

import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** The conversions behind the byte maps' default methods. */
final class ByteDefaults {
  /** The least key. */
  static final DirectBuffer EMPTY = new UnsafeBuffer(new byte[0]);

  private ByteDefaults() {}

  static MutableDirectBuffer remaining(ByteBuffer buffer) {
    return new UnsafeBuffer(buffer, buffer.position(), buffer.remaining());
  }

  /** Like {@link #remaining}, for a target. Agrona itself would write to a read-only buffer. */
  static MutableDirectBuffer writable(ByteBuffer buffer) {
    if (buffer.isReadOnly()) {
      throw new ReadOnlyBufferException();
    }
    return remaining(buffer);
  }

  static byte[] copy(DirectBuffer buffer) {
    return copy(buffer, buffer.capacity());
  }

  static byte[] copy(DirectBuffer buffer, int length) {
    byte[] copy = new byte[length];
    buffer.getBytes(0, copy);
    return copy;
  }

  /** Returns the least key that is greater than this one. */
  static DirectBuffer successor(DirectBuffer key) {
    byte[] successor = new byte[key.capacity() + 1];
    key.getBytes(0, successor, 0, successor.length - 1);
    return new UnsafeBuffer(successor);
  }

  /** Returns the least key above all that start with the prefix, or null if there is none. */
  static @Nullable DirectBuffer endOfPrefix(DirectBuffer prefix) {
    byte[] end = copy(prefix);
    for (int last = end.length - 1; last >= 0; last--) {
      if (++end[last] != 0) {
        return new UnsafeBuffer(end, 0, last + 1);
      }
    }
    return null;
  }
}
