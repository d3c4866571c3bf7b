package dev.reclaim.structures.support;

import dev.reclaim.Memory;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** An update of a byte map, as answers to the questions that an algorithm has about it. */
public final class ByteUpdate extends Padded {
  /** Stands for the expected or the new value in an update that has none. */
  static final DirectBuffer NONE = new UnsafeBuffer(new byte[0]);

  private final ByteKey key;
  private Update kind = Update.PUT;
  private DirectBuffer expected = NONE;
  private DirectBuffer value = NONE;

  /** Read once, so that a caller who resizes the buffer meanwhile cannot overrun a node. */
  private int valueLength;

  ByteUpdate(ByteKey key) {
    this.key = key;
  }

  void set(Update newKind, DirectBuffer newExpected, DirectBuffer newValue, int newLength) {
    // Storing a reference costs a fence under G1, so only those that differ are stored.
    if (kind != newKind) {
      kind = newKind;
    }
    if (expected != newExpected) {
      expected = newExpected;
    }
    value = newValue;
    valueLength = newLength;
  }

  /** Lets go of the caller's buffers. */
  void clear() {
    set(kind, NONE, NONE, 0);
  }

  /** Returns the key, which is within the map's limit. */
  public ByteKey key() {
    return key;
  }

  /** Tells whether it adds an entry when the key is absent. */
  public boolean inserts() {
    return kind.inserts();
  }

  /** Tells whether it stores its value whatever the map holds. */
  public boolean alwaysWrites() {
    return kind == Update.PUT;
  }

  /** Tells whether it removes an entry that it applies to, rather than setting its value. */
  public boolean removes() {
    return kind.removes();
  }

  /** Tells whether {@link #appliesTo} reads the present value, which must then be protected. */
  public boolean readsValue() {
    return kind == Update.REPLACE_IF_EQUAL || kind == Update.REMOVE_IF_EQUAL;
  }

  /**
   * Tells whether it changes or removes an entry that has this value. The arguments are ignored
   * unless it {@link #readsValue}.
   */
  public boolean appliesTo(long address, int length) {
    if (!readsValue()) {
      return kind != Update.PUT_IF_ABSENT;
    }
    return length == expected.capacity() && Memory.equal(address, expected, 0, length);
  }

  /** Returns the length of the new value, which is within the map's limit; 0 for a removal. */
  public int valueLength() {
    return valueLength;
  }

  /** Copies the new value into a node. It throws if the caller's buffer has shrunk meanwhile. */
  public void copyValueTo(long address) {
    Memory.copyIn(address, value, 0, valueLength);
  }
}
