package dev.reclaim.bench.peer;

import dev.reclaim.collection.ByteMap;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/** What the peers that hold bytes share. They have only the operations that workloads use. */
public abstract class BytePeer implements ByteMap {
  /** For subclasses. */
  protected BytePeer() {}

  /** Returns a copy of the buffer's bytes. */
  protected static byte[] copyOf(DirectBuffer buffer) {
    byte[] copy = new byte[buffer.capacity()];
    buffer.getBytes(0, copy);
    return copy;
  }

  /** Returns the buffer's bytes for the length of one call, without a copy if that can be done. */
  protected static byte[] borrow(DirectBuffer buffer) {
    byte[] array = buffer.byteArray();
    return array != null && array.length == buffer.capacity() ? array : copyOf(buffer);
  }

  /** Copies a value that may be absent, and returns what {@code get} does. */
  protected static int copyOut(byte @Nullable [] value, MutableDirectBuffer target) {
    if (value == null) {
      return ABSENT;
    }
    target.putBytes(0, value);
    return value.length;
  }

  @Override
  public final boolean replace(DirectBuffer key, DirectBuffer expected, DirectBuffer value) {
    throw new UnsupportedOperationException("No workload replaces a value conditionally");
  }

  @Override
  public final boolean remove(DirectBuffer key, DirectBuffer expected) {
    throw new UnsupportedOperationException("No workload removes a value conditionally");
  }
}
