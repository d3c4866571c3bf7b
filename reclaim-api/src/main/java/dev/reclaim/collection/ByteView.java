package dev.reclaim.collection;

import java.nio.ByteOrder;

/**
 * A value that is read where it lies in a {@link ByteMap}, during one call of {@link ByteMap#view}.
 *
 * <p>Every method throws {@link IllegalStateException} after the callback has returned, or on any
 * thread but the callback's, so a view that escapes cannot read freed memory. That is why it is not
 * an Agrona buffer, which would give its address away. The map may use the same object again for a
 * later callback. An index outside the value throws {@link IndexOutOfBoundsException}.
 */
public interface ByteView {
  /** Returns the number of bytes in the value. */
  int length();

  /** Returns the byte at the index. */
  byte getByte(int index);

  /** Returns the four bytes from the index, which need not be aligned. */
  int getInt(int index, ByteOrder order);

  /** Returns the eight bytes from the index, which need not be aligned. */
  long getLong(int index, ByteOrder order);

  /** Copies {@code length} bytes from the index into {@code target} at {@code offset}. */
  void getBytes(int index, byte[] target, int offset, int length);

  /** Returns a copy of the whole value. */
  default byte[] toArray() {
    byte[] copy = new byte[length()];
    getBytes(0, copy, 0, copy.length);
    return copy;
  }
}
