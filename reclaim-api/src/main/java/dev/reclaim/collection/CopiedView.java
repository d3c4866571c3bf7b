package dev.reclaim.collection;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The view of a map that cannot show a value in place: a copy, which keeps the same rules. */
final class CopiedView implements ByteView {
  private final ByteBuffer bytes;
  private @Nullable Thread reader = Thread.currentThread();

  private CopiedView(byte[] value) {
    bytes = ByteBuffer.wrap(value);
  }

  /** Passes a view of the value to the callback; returns false if there is no value. */
  static boolean show(byte @Nullable [] value, Consumer<ByteView> callback) {
    if (value == null) {
      return false;
    }
    CopiedView view = new CopiedView(value);
    try {
      callback.accept(view);
    } finally {
      view.reader = null;
    }
    return true;
  }

  private ByteBuffer bytes() {
    if (reader != Thread.currentThread()) {
      throw new IllegalStateException("A view can be read only in its callback, on that thread");
    }
    return bytes;
  }

  @Override
  public int length() {
    return bytes().capacity();
  }

  @Override
  public byte getByte(int index) {
    return bytes().get(index);
  }

  @Override
  public int getInt(int index, ByteOrder order) {
    return bytes().order(order).getInt(index);
  }

  @Override
  public long getLong(int index, ByteOrder order) {
    return bytes().order(order).getLong(index);
  }

  @Override
  public void getBytes(int index, byte[] target, int offset, int length) {
    bytes().get(index, target, offset, length);
  }
}
