package dev.reclaim.structures.support;

import dev.reclaim.Memory;
import dev.reclaim.collection.ByteView;
import java.nio.ByteOrder;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Shows the value that a search has just found, for as long as the search's guard protects it. */
final class InPlaceView implements ByteView {
  private final FoundBytes value;

  /**
   * The thread that is in the callback, if any. A plain field is enough: a thread can find itself
   * here only between its own two writes in {@link #showTo}, and then its guard is open.
   */
  private @Nullable Thread reader;

  InPlaceView(FoundBytes value) {
    this.value = value;
  }

  void showTo(Consumer<ByteView> callback) {
    reader = Thread.currentThread();
    try {
      callback.accept(this);
    } finally {
      reader = null;
    }
  }

  @Override
  public int length() {
    if (reader != Thread.currentThread()) {
      throw new IllegalStateException("A view can be read only in its callback, on that thread");
    }
    return value.length;
  }

  @Override
  public byte getByte(int index) {
    return Memory.getByte(addressOf(index, Byte.BYTES));
  }

  @Override
  public int getInt(int index, ByteOrder order) {
    int bits = Memory.getInt(addressOf(index, Integer.BYTES));
    return order.equals(ByteOrder.nativeOrder()) ? bits : Integer.reverseBytes(bits);
  }

  @Override
  public long getLong(int index, ByteOrder order) {
    long bits = Memory.getUnaligned(addressOf(index, Long.BYTES));
    return order.equals(ByteOrder.nativeOrder()) ? bits : Long.reverseBytes(bits);
  }

  @Override
  public void getBytes(int index, byte[] target, int offset, int length) {
    Memory.copyOut(addressOf(index, length), target, offset, length);
  }

  private long addressOf(int index, int bytes) {
    Objects.checkFromIndexSize(index, bytes, length());
    return value.address + index;
  }
}
