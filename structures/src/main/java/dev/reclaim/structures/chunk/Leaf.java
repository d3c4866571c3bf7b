package dev.reclaim.structures.chunk;

import dev.reclaim.Memory;
import dev.reclaim.Ref;

/**
 * The layout of a chunk of keys and values, and the steps that read or change one in place.
 *
 * <pre>
 *   0  state    a bit for each live entry, and the frozen bit
 *   8  tags     a byte for each entry: a hash of its key, or 0 while it is free
 *  64  low, high
 *  80  next     the link to the next chunk, in a list
 *  88  built    a bit for each entry that the leaf was built with
 *  96  entries  key, value, key, value...
 * </pre>
 *
 * <p>An entry is written once, before it becomes live, and is never used again after it dies. So
 * one read of the state is a snapshot of the leaf's contents, and one CAS changes them. A state
 * that comes back stands for the same contents as before, which makes ABA harmless.
 *
 * <p>A leaf is built in key order; later entries follow in order of arrival. The tags share the
 * state's cache line, so a search reads that line and, as a rule, only the entry that it wants.
 */
final class Leaf {
  /**
   * Makes a leaf 15 cache lines long, even with the word that some schemes add to each node. An odd
   * number spreads the first lines over all cache sets.
   */
  static final int MAX_ENTRIES = 53;

  private static final int MAX_LINES = 15;

  /** Stands for an entry's index where there is none. */
  static final int NONE = -1;

  private static final long NEXT = Chunk.HEADER_END;
  private static final long BUILT = 88;
  private static final long ENTRIES = 96;
  private static final long VALUE = 8;

  private static final long LIVE = (1L << MAX_ENTRIES) - 1;
  private static final long FROZEN = 1L << 62;

  private static final int TAGS_PER_WORD = Long.BYTES;
  private static final int TAG_WORDS = 7;
  private static final long LOW_BITS = 0x0101_0101_0101_0101L;
  private static final long HIGH_BITS = 0x8080_8080_8080_8080L;
  private static final long GATHER_HIGH_BITS = 0x0002_0408_1020_4081L;
  private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;

  private Leaf() {}

  static long bytes(int entries) {
    return ENTRIES + entries * Chunk.ENTRY_BYTES;
  }

  /** Fills a fresh leaf with the entries from {@code from} up to, but without, {@code to}. */
  static void build(long leaf, long low, long high, Entries entries, int from, int to) {
    int count = to - from;
    Chunk.initialize(leaf, bit(count) - 1, low, high);
    setNext(leaf, Ref.NULL);
    Memory.setPlain(leaf + BUILT, bit(count) - 1);
    int entry = 0;
    for (int word = 0; word < TAG_WORDS; word++) {
      long tags = 0;
      for (int place = 0; place < TAGS_PER_WORD && entry < count; place++, entry++) {
        long key = entries.key(from + entry);
        write(leaf, entry, key, entries.value(from + entry));
        tags |= tag(key) << (place * Byte.SIZE);
      }
      Memory.setPlain(tagWord(leaf, word), tags);
    }
  }

  /** Starts to load the whole of a leaf of the largest size. */
  static void prefetch(long leaf) {
    Chunk.prefetch(leaf, MAX_LINES);
  }

  /** Returns the bits of the first entries, live or dead, which are in key order. */
  static long built(long leaf) {
    return Memory.getPlain(leaf + BUILT);
  }

  static long nextLink(long leaf) {
    return leaf + NEXT;
  }

  /** Links a fresh leaf to its successor. */
  static void setNext(long leaf, long next) {
    Memory.setPlain(leaf + NEXT, next);
  }

  static long key(long leaf, int entry) {
    return Memory.getPlain(entry(leaf, entry));
  }

  static long value(long leaf, int entry) {
    return Memory.getPlain(entry(leaf, entry) + VALUE);
  }

  static long bit(int entry) {
    return 1L << entry;
  }

  /** Returns the bits of the live entries. */
  static long live(long state) {
    return state & LIVE;
  }

  static int count(long state) {
    return Long.bitCount(live(state));
  }

  static boolean isFrozen(long state) {
    return (state & FROZEN) != 0;
  }

  static long frozen(long state) {
    return state | FROZEN;
  }

  static boolean compareAndSetState(long leaf, long expected, long state) {
    return Memory.compareAndSet(leaf + Chunk.STATE, expected, state);
  }

  /** Freezes the leaf, whatever it holds, and returns the state that it had. */
  static long freeze(long leaf) {
    return Memory.getAndBitwiseOr(leaf + Chunk.STATE, FROZEN);
  }

  /** Returns the entry that holds the key in this state, or {@link #NONE}. */
  static int find(long leaf, long state, long key) {
    for (long left = live(state) & entriesTagged(leaf, tag(key)); left != 0; left &= left - 1) {
      int entry = Long.numberOfTrailingZeros(left);
      if (key(leaf, entry) == key) {
        return entry;
      }
    }
    return NONE;
  }

  /** Returns the entry with the key nearest to {@code from} that is between the two, or NONE. */
  static int nearest(long leaf, long state, long from, long to) {
    // Complementing the keys reverses their order, so one loop serves both directions.
    long flip = from <= to ? 0 : -1;
    long limit = to ^ flip;
    int nearest = NONE;
    for (long left = live(state); left != 0; left &= left - 1) {
      int entry = Long.numberOfTrailingZeros(left);
      long key = key(leaf, entry) ^ flip;
      if (key >= (from ^ flip) && key <= limit) {
        limit = key;
        nearest = entry;
      }
    }
    return nearest;
  }

  /**
   * Claims the first free entry by setting its tag, and writes it. It stays invisible until its bit
   * is set in the state. Returns {@link #NONE} if all {@code capacity} entries have been claimed.
   */
  static int claim(long leaf, long state, int capacity, long key, long value) {
    // Entries are claimed in order, so none below a live one is free.
    int word = (Long.SIZE - Long.numberOfLeadingZeros(live(state))) / TAGS_PER_WORD;
    while (true) {
      long tags = Memory.getVolatile(tagWord(leaf, word));
      int used = TAGS_PER_WORD - Long.numberOfLeadingZeros(tags) / Byte.SIZE;
      int entry = word * TAGS_PER_WORD + used;
      if (entry >= capacity) {
        return NONE;
      }
      if (used == TAGS_PER_WORD) {
        word++;
      } else if (Memory.compareAndSet(
          tagWord(leaf, word), tags, tags | (tag(key) << (used * Byte.SIZE)))) {
        write(leaf, entry, key, value);
        return entry;
      }
    }
  }

  /** Returns a bit for each entry with this tag, and now and then for another. Never branches. */
  private static long entriesTagged(long leaf, long tag) {
    long pattern = tag * LOW_BITS;
    long entries = 0;
    for (int word = 0; word < TAG_WORDS; word++) {
      // A benign race with claims: only the tags of live entries matter, and those are final.
      long difference = Memory.getOpaque(tagWord(leaf, word)) ^ pattern;
      long zeroBytes = (difference - LOW_BITS) & ~difference & HIGH_BITS;
      entries |= ((zeroBytes * GATHER_HIGH_BITS) >>> 56) << (word * TAGS_PER_WORD);
    }
    return entries;
  }

  /** Hashes a key to a number from 1 to 255. */
  private static long tag(long key) {
    return ((((key * GOLDEN_RATIO) >>> 32) * 255) >>> 32) + 1;
  }

  private static void write(long leaf, int entry, long key, long value) {
    Memory.setPlain(entry(leaf, entry), key);
    Memory.setPlain(entry(leaf, entry) + VALUE, value);
  }

  private static long entry(long leaf, int entry) {
    return leaf + ENTRIES + entry * Chunk.ENTRY_BYTES;
  }

  private static long tagWord(long leaf, int word) {
    return leaf + Chunk.DIRECTORY + (long) word * Long.BYTES;
  }
}
