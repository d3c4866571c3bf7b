package dev.reclaim.structures.support;

import static dev.reclaim.structures.support.ByteOperands.NO_BYTES;

import dev.reclaim.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The entries of a byte map that are copied out under one guard, to be visited after the guard has
 * closed. Keys and values lie one after another in an array that is used again and again. A value
 * that would make that array too large to keep gets an array of its own.
 */
public final class ByteBatch extends Padded {
  static final int CAPACITY = 128;

  /** A batch is full once it has this many bytes, so that it stays in the nearest cache. */
  private static final int FULL_BYTES = 16 << 10;

  private static final int KEPT_BYTES = 128 << 10;

  // An entry is described by these four ints.
  private static final int KEY_START = 0;
  private static final int KEY_LENGTH = 1;
  private static final int VALUE_LENGTH = 2;
  private static final int LARGE_VALUE = 3;
  private static final int FIELDS = 4;

  /** In place of an index into {@link #largeValues}: the value follows its key. */
  private static final int AFTER_KEY = -1;

  private static final Spares<ByteBatch> SPARES = new Spares<>(ByteBatch::new);

  final ByteRange range = new ByteRange();
  private final UnsafeBuffer key = new UnsafeBuffer(NO_BYTES);
  private final UnsafeBuffer value = new UnsafeBuffer(NO_BYTES);
  private final List<byte[]> largeValues = new ArrayList<>();
  private int[] entries = new int[8 * FIELDS];
  private byte[] bytes = new byte[256];
  private int used;
  private int size;
  private int limit;

  private ByteBatch() {}

  static ByteBatch borrow() {
    return SPARES.take();
  }

  void giveBack() {
    reset(0);
    SPARES.giveBack(this);
  }

  void reset(int newLimit) {
    if (!largeValues.isEmpty()) {
      largeValues.clear();
      value.wrap(NO_BYTES);
    }
    used = 0;
    size = 0;
    limit = newLimit;
  }

  /** Appends a copy of an entry; returns false if the batch is now full. */
  public boolean add(long keyAddress, int keyLength, long valueAddress, int valueLength) {
    return add(keyAddress, 0, keyAddress, keyLength, valueAddress, valueLength);
  }

  /** Appends a copy of an entry whose key is in two parts; returns false if it is now full. */
  public boolean add(
      long prefix, int prefixLength, long suffix, int suffixLength, long address, int length) {
    int keyLength = prefixLength + suffixLength;
    boolean large = length > KEPT_BYTES - used - keyLength;
    int end = used + keyLength + (large ? 0 : length);
    makeRoom(end);
    copyOut(prefix, used, prefixLength);
    if (large) {
      copyOut(suffix, used + prefixLength, suffixLength);
      byte[] copy = new byte[length];
      Memory.copyOut(address, copy, 0, length);
      largeValues.add(copy);
    } else if (suffix + suffixLength == address) {
      copyOut(suffix, used + prefixLength, suffixLength + length);
    } else {
      copyOut(suffix, used + prefixLength, suffixLength);
      copyOut(address, used + keyLength, length);
    }
    int entry = size * FIELDS;
    entries[entry + KEY_START] = used;
    entries[entry + KEY_LENGTH] = keyLength;
    entries[entry + VALUE_LENGTH] = length;
    entries[entry + LARGE_VALUE] = large ? largeValues.size() - 1 : AFTER_KEY;
    used = end;
    return ++size < limit && end < FULL_BYTES && !large;
  }

  private void makeRoom(int end) {
    if (end > bytes.length) {
      bytes = Arrays.copyOf(bytes, Integer.highestOneBit(end - 1) << 1);
    }
    if (size * FIELDS == entries.length) {
      entries = Arrays.copyOf(entries, 2 * entries.length);
    }
  }

  private void copyOut(long address, int offset, int length) {
    if (length > 0) {
      Memory.copyOut(address, bytes, offset, length);
    }
  }

  /** Tells whether the batch has enough entries or bytes. */
  public boolean isFull() {
    return size >= limit || used >= FULL_BYTES || !largeValues.isEmpty();
  }

  /** Returns the number of entries. */
  public int size() {
    return size;
  }

  /** Returns the most entries that may still be added. Their bytes may fill the batch sooner. */
  public int room() {
    return limit - size;
  }

  /** Drops the entries after the first {@code newSize}, for instance when a validation fails. */
  public void truncate(int newSize) {
    while (size > newSize) {
      int entry = --size * FIELDS;
      used = entries[entry + KEY_START];
      if (entries[entry + LARGE_VALUE] != AFTER_KEY) {
        largeValues.remove(largeValues.size() - 1);
      }
    }
  }

  /** Copies the last entry's key, from which a search that has to start again can go on. */
  public void copyLastKeyTo(ByteKey target) {
    int entry = (size - 1) * FIELDS;
    target.set(bytes, entries[entry + KEY_START], entries[entry + KEY_LENGTH]);
  }

  /** Returns the batch's one key buffer, pointed at these bytes. */
  DirectBuffer keyBuffer(byte[] array, int offset, int length) {
    key.wrap(array, offset, length);
    return key;
  }

  /** Returns the batch's one value buffer, pointed at the value of the entry with this index. */
  DirectBuffer valueBuffer(int index) {
    int entry = index * FIELDS;
    if (entries[entry + LARGE_VALUE] == AFTER_KEY) {
      int start = entries[entry + KEY_START] + entries[entry + KEY_LENGTH];
      value.wrap(bytes, start, entries[entry + VALUE_LENGTH]);
    } else {
      value.wrap(largeValues.get(entries[entry + LARGE_VALUE]));
    }
    return value;
  }

  void forEach(BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    for (int i = 0; i < size; i++) {
      int entry = i * FIELDS;
      visitor.accept(
          keyBuffer(bytes, entries[entry + KEY_START], entries[entry + KEY_LENGTH]),
          valueBuffer(i));
    }
  }
}
