package dev.reclaim.structures.chunk.bytes;

import dev.reclaim.Memory;
import dev.reclaim.Ref;

/**
 * The layout of one entry in a leaf's heap. It fills whole words, and never changes once written.
 *
 * <pre>
 * 0  lengths  16 bits each: that of the suffix, and that of the value if it is inline
 * 4  suffix   the key without the leaf's prefix
 *    then either the value, or its length in 4 bytes and, in the next word, a link to its block
 * </pre>
 */
final class LeafEntry {
  /** A longer value has a block of its own, so that rebuilding a leaf does not copy it. */
  static final int MAX_INLINE = 256;

  private static final int SUFFIX = Integer.BYTES;
  private static final int IN_BLOCK = 0xFFFF;

  private LeafEntry() {}

  static boolean fitsInline(int valueLength) {
    return valueLength <= MAX_INLINE;
  }

  /** Returns the size of an entry. */
  static int bytes(int suffixLength, int valueLength) {
    int value = fitsInline(valueLength) ? valueLength : Integer.BYTES + Long.BYTES;
    return inWholeWords(SUFFIX + suffixLength + value);
  }

  static int inWholeWords(int bytes) {
    return (bytes + Long.BYTES - 1) & -Long.BYTES;
  }

  /** Starts an entry. The caller then writes the suffix, and the value or the link to its block. */
  static void initialize(long entry, int suffixLength, int valueLength) {
    boolean inline = fitsInline(valueLength);
    Memory.setInt(entry, (inline ? valueLength : IN_BLOCK) << Short.SIZE | suffixLength);
    if (!inline) {
      Memory.setInt(suffix(entry) + suffixLength, valueLength);
    }
  }

  static long suffix(long entry) {
    return entry + SUFFIX;
  }

  static int suffixLength(long entry) {
    return Memory.getInt(entry) & 0xFFFF;
  }

  static int valueLength(long entry) {
    int length = Memory.getInt(entry) >>> Short.SIZE;
    return length == IN_BLOCK ? Memory.getInt(inlineValue(entry)) : length;
  }

  static boolean isInline(long entry) {
    return Memory.getInt(entry) >>> Short.SIZE != IN_BLOCK;
  }

  /** Returns the address of a value that {@linkplain #isInline is inline}. */
  static long inlineValue(long entry) {
    return suffix(entry) + suffixLength(entry);
  }

  /** Returns the address of the link to a value that is not inline. */
  static long blockLink(long entry) {
    return entry + inWholeWords(SUFFIX + suffixLength(entry) + Integer.BYTES);
  }

  /** Returns the value's block without protecting it, or {@link Ref#NULL} if it has none. */
  static long block(long entry) {
    return isInline(entry) ? Ref.NULL : Memory.getPlain(blockLink(entry));
  }

  /**
   * Copies an entry to a leaf with another prefix, and returns the size of the copy.
   *
   * @param prefixEnd the address just past the prefix of the entry's own leaf
   * @param gained the bytes by which the suffix grows, or if negative, shrinks
   */
  static int copy(long entry, long prefixEnd, int gained, long copy) {
    int suffixLength = suffixLength(entry) + gained;
    int valueLength = valueLength(entry);
    int bytes = bytes(suffixLength, valueLength);
    if (gained == 0 && fitsInline(valueLength)) {
      Memory.copy(entry, copy, bytes);
      return bytes;
    }
    initialize(copy, suffixLength, valueLength);
    int head = Math.max(0, gained);
    Memory.copy(prefixEnd - head, suffix(copy), head);
    int rest = suffixLength - head + (fitsInline(valueLength) ? valueLength : 0);
    Memory.copy(suffix(entry) + head - gained, suffix(copy) + head, rest);
    if (!fitsInline(valueLength)) {
      Memory.setPlain(blockLink(copy), block(entry));
    }
    return bytes;
  }
}
