package dev.reclaim.structures.chunk.shared;

import dev.reclaim.Memory;

/**
 * The header of a chunk of entries: which entries exist, and which of them may have a given key.
 *
 * <pre>
 *   0  state   a bit for each live entry, six bits of the map's own, and the frozen bit
 *   8  tags    a byte for each entry: a hash of its key, or 0 while the entry is free
 *  64  low, high
 *  80  three words of the map's own
 * 104  order   see {@link LeafOrder}
 * 168  the entries, in the map's own format
 * </pre>
 *
 * <p>An entry gets its key once, before it becomes live, and is never used again after it dies. So
 * one read of the state tells which keys the leaf has, and one CAS changes that. A state that comes
 * back stands for the same keys as before.
 *
 * <p>A leaf is built in key order, and later entries follow in order of arrival. The tags lie next
 * to the state, so a search reads them and, as a rule, only the entry that it wants.
 */
public final class Leaf {
  /** As many entries as there are tags in the rest of the state's cache line. */
  public static final int MAX_ENTRIES = 56;

  /** Stands for an entry's index where there is none. */
  public static final int NONE = -1;

  /** The offset at which the entries may start. */
  public static final int HEADER_BYTES = 168;

  private static final long LIVE = (1L << MAX_ENTRIES) - 1;
  private static final long FROZEN = 1L << 62;

  private static final int TAGS_PER_WORD = Long.BYTES;
  private static final int TAG_WORDS = MAX_ENTRIES / TAGS_PER_WORD;
  private static final long LOW_BITS = 0x0101_0101_0101_0101L;
  private static final long HIGH_BITS = 0x8080_8080_8080_8080L;

  /** Multiplying by this moves the high bit of each byte into the top byte. */
  private static final long GATHER_HIGH_BITS = 0x0002_0408_1020_4081L;

  private Leaf() {}

  /** Starts a fresh leaf. The caller then writes and tags this many entries, in key order. */
  public static void initialize(long leaf, long low, long high, int count) {
    Chunk.initialize(leaf, bit(count) - 1, low, high);
    for (int word = 0; word < TAG_WORDS; word++) {
      Memory.setPlain(tagWord(leaf, word), 0);
    }
    LeafOrder.initialize(leaf, count);
  }

  /** Gives an entry of a fresh leaf its tag. */
  public static void setTag(long leaf, int entry, long tag) {
    long word = tagWord(leaf, entry / TAGS_PER_WORD);
    Memory.setPlain(word, Memory.getPlain(word) | tag << (entry % TAGS_PER_WORD * Byte.SIZE));
  }

  /** Returns the tag of an entry that has been live. */
  public static long tag(long leaf, int entry) {
    long tags = Memory.getOpaque(tagWord(leaf, entry / TAGS_PER_WORD));
    return tags >>> (entry % TAGS_PER_WORD * Byte.SIZE) & 0xFF;
  }

  /** Reduces the upper half of a key's hash to its tag, a number from 1 to 255. */
  public static long tagFor(long hash) {
    return (((hash >>> 32) * 255) >>> 32) + 1;
  }

  /** Returns the entry's bit in the state. */
  public static long bit(int entry) {
    return 1L << entry;
  }

  /** Returns the bits of the live entries. */
  public static long live(long state) {
    return state & LIVE;
  }

  /** Returns the number of live entries. */
  public static int count(long state) {
    return Long.bitCount(live(state));
  }

  /** Tells whether the leaf's contents can no longer change. */
  public static boolean isFrozen(long state) {
    return (state & FROZEN) != 0;
  }

  /** Changes the state if it is as expected. The expected state must not be frozen. */
  public static boolean compareAndSetState(long leaf, long expected, long state) {
    return Memory.compareAndSet(leaf + Chunk.STATE, expected, state);
  }

  /** Clears some of the map's own bits in the state, which must be set and the caller's. */
  public static void clearOwnBits(long leaf, long bits) {
    Memory.getAndAdd(leaf + Chunk.STATE, -bits);
  }

  /** Freezes the leaf, whatever it holds; returns false if it was frozen already. */
  public static boolean freeze(long leaf) {
    return !isFrozen(Memory.getAndBitwiseOr(leaf + Chunk.STATE, FROZEN));
  }

  static long frozen(long state) {
    return state | FROZEN;
  }

  /** Returns a bit for each live entry with this tag, and now and then for another live entry. */
  public static long candidates(long leaf, long state, long tag) {
    long pattern = tag * LOW_BITS;
    long entries = 0;
    for (int word = 0; word < TAG_WORDS; word++) {
      // A benign race with claims: only the tags of live entries matter, and those are final.
      long difference = Memory.getOpaque(tagWord(leaf, word)) ^ pattern;
      long zeroBytes = (difference - LOW_BITS) & ~difference & HIGH_BITS;
      entries |= ((zeroBytes * GATHER_HIGH_BITS) >>> 56) << (word * TAGS_PER_WORD);
    }
    return entries & live(state);
  }

  /**
   * Claims the first free entry by setting its tag. The caller writes the entry, which stays
   * invisible until its bit is set in the state.
   *
   * @return {@link #NONE} if all {@code capacity} entries have been claimed
   */
  public static int claim(long leaf, long state, int capacity, long tag) {
    // Entries are claimed in order, so none below a live one is free.
    int word = (Long.SIZE - Long.numberOfLeadingZeros(live(state))) / TAGS_PER_WORD;
    while (word < TAG_WORDS) {
      long tags = Memory.getVolatile(tagWord(leaf, word));
      int used = TAGS_PER_WORD - Long.numberOfLeadingZeros(tags) / Byte.SIZE;
      int entry = word * TAGS_PER_WORD + used;
      if (entry >= capacity) {
        break;
      }
      if (used == TAGS_PER_WORD) {
        word++;
      } else if (Memory.compareAndSet(
          tagWord(leaf, word), tags, tags | (tag << (used * Byte.SIZE)))) {
        return entry;
      }
    }
    return NONE;
  }

  private static long tagWord(long leaf, int word) {
    return leaf + Chunk.DIRECTORY + (long) word * Long.BYTES;
  }
}
