package dev.reclaim.internal;

import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.Objects;
import org.agrona.BufferUtil;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Finds a range of a caller's array or buffer, for {@link RawBytes}. Every method that returns a
 * position checks the range first, even where Agrona's own bounds checks are switched off.
 */
public final class Buffers {
  private Buffers() {}

  /** Returns the array behind the buffer, or null if it is direct. */
  public static byte @Nullable [] base(ByteBuffer buffer) {
    return buffer.isDirect() ? null : BufferUtil.array(buffer);
  }

  /** Returns the position of a range in the array. */
  public static long at(byte[] array, int offset, int length) {
    return BufferUtil.ARRAY_BASE_OFFSET + Objects.checkFromIndexSize(offset, length, array.length);
  }

  /** Returns the position of a range that ends within the buffer's limit. */
  public static long at(ByteBuffer buffer, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, buffer.limit());
    if (!buffer.isDirect()) {
      return BufferUtil.ARRAY_BASE_OFFSET + BufferUtil.arrayOffset(buffer) + offset;
    }
    if (length > 0) {
      buffer.get(offset); // Throws if the buffer is a view of a memory segment that was closed.
    }
    return BufferUtil.address(buffer) + offset;
  }

  /** Returns the position of a range that ends within the buffer's capacity. */
  public static long at(DirectBuffer buffer, int offset, int length) {
    return buffer.addressOffset() + Objects.checkFromIndexSize(offset, length, buffer.capacity());
  }

  /** Returns the position of a range that is about to be written. */
  public static long writableAt(ByteBuffer buffer, int offset, int length) {
    if (buffer.isReadOnly()) {
      throw new ReadOnlyBufferException();
    }
    return at(buffer, offset, length);
  }

  /** Returns the position of a range that is about to be written, growing a buffer that can. */
  public static long writableAt(MutableDirectBuffer buffer, int offset, int length) {
    int end = offset + length;
    if (offset >= 0 && end > buffer.capacity() && buffer.isExpandable()) {
      buffer.checkLimit(end);
    }
    ByteBuffer wrapped = buffer.byteBuffer();
    if (wrapped != null && wrapped.isReadOnly()) {
      throw new ReadOnlyBufferException();
    }
    return at(buffer, offset, length);
  }
}
