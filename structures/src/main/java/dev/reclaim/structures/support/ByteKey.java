package dev.reclaim.structures.support;

import dev.reclaim.Memory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A reusable, private copy of the key that a byte map is looking for. Whatever kind of buffer the
 * key came from, the algorithm sees one array, which the caller cannot change under it.
 */
public final class ByteKey extends Padded {
  /** Lets {@link #head} read past the key, and keeps the next object off the key's cache line. */
  private static final int SPARE = 64;

  private byte[] bytes = new byte[2 * SPARE];
  private int length;

  /** Reads words of the array. The model checker cannot follow a {@code VarHandle} that does. */
  private UnsafeBuffer words = new UnsafeBuffer(bytes);

  /** Creates an empty key. */
  public ByteKey() {}

  /** Returns the number of bytes in the key. */
  public int length() {
    return length;
  }

  /** Returns an array that starts with the key. Do not change it. */
  public byte[] array() {
    return bytes;
  }

  /**
   * Returns the 8 bytes from {@code offset} as {@link Memory#getBigEndian} would: with zeros in
   * place of those past the end. The offset may be the key's length, but no more.
   */
  public long head(int offset) {
    long word = words.getLong(offset, ByteOrder.BIG_ENDIAN);
    int left = length - offset;
    return left >= Long.BYTES ? word : word & ~(-1L >>> (left * Byte.SIZE));
  }

  /** Returns {@link Memory#hash} of the key. */
  public long hash(long seed) {
    return Memory.hash(bytes, 0, length, seed);
  }

  /** Compares the key's bytes from {@code offset} on with a node's; negative if ours are less. */
  public int compareTo(int offset, long address, int otherLength) {
    return -Memory.compare(address, otherLength, bytes, offset, length - offset);
  }

  /** Tells whether this key comes before the other. */
  public boolean isBefore(ByteKey other) {
    return Arrays.compareUnsigned(bytes, 0, length, other.bytes, 0, other.length) < 0;
  }

  /** Tells whether the key's bytes from {@code offset} on are exactly a node's. */
  public boolean matches(int offset, long address, int otherLength) {
    return length - offset == otherLength && Memory.equal(address, bytes, offset, otherLength);
  }

  /** Copies the key's bytes from {@code offset} on into a node. */
  public void copyTo(int offset, long address) {
    Memory.copyIn(address, bytes, offset, length - offset);
  }

  /** Becomes a copy of a node's bytes. */
  public void set(long address, int newLength) {
    Memory.copyOut(address, resize(newLength), 0, newLength);
  }

  /** Becomes a copy of part of an array. */
  public void set(byte[] source, int offset, int newLength) {
    System.arraycopy(source, offset, resize(newLength), 0, newLength);
  }

  /** Adds a node's bytes to the end of the key. */
  public void append(long address, int added) {
    makeRoom(length + added);
    Memory.copyOut(address, bytes, length, added);
    length += added;
  }

  /** Keeps no more than this many leading bytes. */
  public void truncate(int most) {
    length = Math.min(length, most);
  }

  /** Returns the number of leading bytes that this key and the other have in common. */
  public int sharedLength(ByteKey other) {
    int mismatch = Arrays.mismatch(bytes, 0, length, other.bytes, 0, other.length);
    return mismatch < 0 ? length : mismatch;
  }

  void set(DirectBuffer source, int newLength) {
    source.getBytes(0, resize(newLength), 0, newLength);
  }

  void set(ByteBuffer source, int newLength) {
    source.get(source.position(), resize(newLength), 0, newLength);
  }

  /** Becomes the least key that is greater than this one. */
  void advanceToSuccessor() {
    makeRoom(length + 1);
    bytes[length++] = 0;
  }

  /** Becomes the least key above all that start with this one; returns false if there is none. */
  boolean advancePastPrefix() {
    while (length > 0 && ++bytes[length - 1] == 0) {
      length--;
    }
    return length > 0;
  }

  /** Sets the length, and returns the array for the caller to fill. */
  private byte[] resize(int newLength) {
    makeRoom(newLength);
    length = newLength;
    return bytes;
  }

  private void makeRoom(int newLength) {
    if (newLength > bytes.length - SPARE) {
      byte[] longer = Arrays.copyOf(bytes, 2 * newLength + SPARE);
      words = new UnsafeBuffer(longer); // First, so that an error leaves both as they were.
      bytes = longer;
    }
  }
}
