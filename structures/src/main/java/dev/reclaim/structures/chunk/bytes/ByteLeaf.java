package dev.reclaim.structures.chunk.bytes;

import dev.reclaim.Memory;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.Leaf;
import dev.reclaim.structures.support.ByteKey;

/**
 * The layout of a {@link Leaf} of bytes. Its block is as long as its first entries need, with some
 * room for later ones.
 *
 * <pre>
 *  64  low, high  two {@link Bound}s
 *  80  used       the offset at which the next entry goes
 *  88  shape      the length of the block, of the prefix, and the number of first entries
 * 168  places     16 bits for each entry: its offset in words
 * 280  the bytes of the two bounds, then the heap of {@link LeafEntry}s
 * </pre>
 *
 * <p>The prefix is what the bounds have in common. Every key that can come to the leaf starts with
 * it, so the entries leave it out.
 */
final class ByteLeaf {
  private static final long USED = Chunk.OWN_WORDS;
  private static final long SHAPE = Chunk.OWN_WORDS + 8;
  private static final int PLACES = Leaf.HEADER_BYTES;
  private static final int PLACES_PER_WORD = Long.BYTES / Short.BYTES;
  private static final int BOUNDS = PLACES + Leaf.MAX_ENTRIES * Short.BYTES;
  private static final int HEADER_LINES = BOUNDS / Chunk.LINE + 1;

  /** Any number will do. Keys with equal tags cost at most a comparison with each in one leaf. */
  private static final long TAG_SEED = 0x9E37_79B9_7F4A_7C15L;

  private ByteLeaf() {}

  /** Returns the offset of the first entry in a leaf for this range. */
  static int heapStart(ChunkRange range) {
    return LeafEntry.inWholeWords(BOUNDS + range.bytes());
  }

  /** Starts a fresh leaf. The caller then writes and {@linkplain #list lists} its first entries. */
  static void initialize(long leaf, int length, ChunkRange range, int count, int used) {
    Leaf.initialize(leaf, range.writeLow(leaf, BOUNDS), range.writeHigh(leaf, BOUNDS), count);
    Memory.setPlain(leaf + USED, used);
    Memory.setPlain(leaf + SHAPE, (long) length << 32 | count << 16 | range.prefixLength());
    for (int index = 0; index < Leaf.MAX_ENTRIES; index += PLACES_PER_WORD) {
      Memory.setPlain(placeWord(leaf, index), 0);
    }
  }

  /** Gives an entry of a fresh leaf its place and its tag. */
  static void list(long leaf, int index, int offset, long tag) {
    long word = placeWord(leaf, index);
    Memory.setPlain(word, Memory.getPlain(word) | place(index, offset));
    Leaf.setTag(leaf, index, tag);
  }

  /** Starts to load all that a search reads before it comes to an entry. */
  static void prefetchHeader(long leaf) {
    Chunk.prefetch(leaf, HEADER_LINES);
  }

  /**
   * Starts to load the entries that are live in this state. It keeps clear of the spare room, which
   * other threads may be writing, and so reads only the first line of each later entry.
   */
  static void prefetchEntries(long leaf, long state) {
    int lastBuilt = Math.max(0, builtCount(leaf) - 1);
    if (lastBuilt > 0) {
      long first = entry(leaf, 0);
      Chunk.prefetch(first, (int) (entry(leaf, lastBuilt) - first) / Chunk.LINE);
    }
    for (long left = Leaf.live(state) & -Leaf.bit(lastBuilt); left != 0; left &= left - 1) {
      Chunk.prefetch(entry(leaf, Long.numberOfTrailingZeros(left)), 1);
    }
  }

  /** Starts to load the rest of an entry along with its lengths, if the next one marks its end. */
  private static void prefetchValue(long leaf, int index, long entry) {
    if (index + 1 < builtCount(leaf)) {
      long lastWord = entry(leaf, index + 1) - Long.BYTES;
      Chunk.prefetch(Math.min(entry + Chunk.LINE, lastWord), 1);
      Chunk.prefetch(lastWord, 1);
    }
  }

  static long prefix(long leaf) {
    return leaf + BOUNDS;
  }

  static int prefixLength(long leaf) {
    return (int) Memory.getPlain(leaf + SHAPE) & 0xFFFF;
  }

  /** Returns the number of entries that the leaf was built with. */
  static int builtCount(long leaf) {
    return (int) Memory.getPlain(leaf + SHAPE) >>> 16;
  }

  static int length(long leaf) {
    return (int) (Memory.getPlain(leaf + SHAPE) >>> 32);
  }

  /** Returns the address of an entry that has been live. */
  static long entry(long leaf, int index) {
    // A benign race with the claims of neighbouring entries, which leave these bits as they are.
    long places = Memory.getOpaque(placeWord(leaf, index));
    return leaf + (places >>> shift(index) & 0xFFFF) * Long.BYTES;
  }

  /** The tag depends on the whole key, so that it holds in a leaf with another prefix. */
  static long tagFor(ByteKey key) {
    return Leaf.tagFor(key.hash(TAG_SEED));
  }

  /** Returns the index of a key of the leaf's range in this state, or {@link Leaf#NONE}. */
  static int find(long leaf, long state, ByteKey key, long tag) {
    int prefixLength = prefixLength(leaf);
    for (long left = Leaf.candidates(leaf, state, tag); left != 0; left &= left - 1) {
      int index = Long.numberOfTrailingZeros(left);
      long entry = entry(leaf, index);
      prefetchValue(leaf, index, entry);
      if (key.matches(prefixLength, LeafEntry.suffix(entry), LeafEntry.suffixLength(entry))) {
        return index;
      }
    }
    return Leaf.NONE;
  }

  /**
   * Claims some bytes of the heap and an index for them. The caller writes the entry, which stays
   * invisible until its bit is set in the state.
   *
   * @return {@link Leaf#NONE} if the leaf has run out of either
   */
  static int claim(long leaf, long state, int capacity, long tag, int bytes) {
    long offset;
    do {
      offset = Memory.getVolatile(leaf + USED);
      if (offset + bytes > length(leaf)) {
        return Leaf.NONE;
      }
    } while (!Memory.compareAndSet(leaf + USED, offset, offset + bytes));
    int index = Leaf.claim(leaf, state, capacity, tag);
    if (index != Leaf.NONE) {
      Memory.getAndAdd(placeWord(leaf, index), place(index, (int) offset));
    }
    return index;
  }

  private static long placeWord(long leaf, int index) {
    return leaf + PLACES + (long) (index / PLACES_PER_WORD) * Long.BYTES;
  }

  private static long place(int index, int offset) {
    return (long) (offset / Long.BYTES) << shift(index);
  }

  private static int shift(int index) {
    return index % PLACES_PER_WORD * Short.SIZE;
  }
}
