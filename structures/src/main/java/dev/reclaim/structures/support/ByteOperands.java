package dev.reclaim.structures.support;

import dev.reclaim.GuardLocal;
import org.agrona.concurrent.UnsafeBuffer;

/** The objects that one call of a byte map works with. Each guard has a set, so none is made. */
final class ByteOperands {
  static final GuardLocal<ByteOperands> LOCAL = new GuardLocal<>(ByteOperands::new);
  static final byte[] NO_BYTES = {};

  final ByteKey key = new ByteKey();
  final FoundBytes found = new FoundBytes();
  final ByteUpdate update = new ByteUpdate(key);
  final InPlaceView view = new InPlaceView(found);

  /** With {@link #value}, presents an array or a {@code ByteBuffer} as an Agrona buffer. */
  final UnsafeBuffer expected = new UnsafeBuffer(NO_BYTES);

  final UnsafeBuffer value = new UnsafeBuffer(NO_BYTES);

  private ByteOperands() {}

  /** Lets go of the caller's arrays or buffers. */
  void unwrap() {
    expected.wrap(NO_BYTES);
    value.wrap(NO_BYTES);
  }
}
