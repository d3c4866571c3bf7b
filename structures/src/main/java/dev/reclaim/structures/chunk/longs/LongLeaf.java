package dev.reclaim.structures.chunk.longs;

import dev.reclaim.Memory;
import dev.reclaim.Ref;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.Leaf;

/**
 * The layout of a {@link Leaf} of {@code long} keys and values.
 *
 * <pre>
 *  80  next     the link to the next chunk, in a list
 *  88  two words for an {@link Overwrite}
 * 176  entries  key, value, key, value...
 * </pre>
 *
 * <p>A leaf of the largest size is 17 cache lines long, even with the word that some schemes add to
 * each node. An odd number spreads the leaves' first lines over all cache sets.
 */
final class LongLeaf {
  private static final long NEXT = Chunk.OWN_WORDS;
  private static final int ENTRIES = 176;
  private static final int ENTRY_BYTES = 16;
  private static final long VALUE = 8;
  private static final int MAX_LINES = 17;
  private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;

  private LongLeaf() {}

  static int bytes(int entries) {
    return ENTRIES + entries * ENTRY_BYTES;
  }

  /** Fills a fresh leaf with the entries from {@code from} up to, but without, {@code to}. */
  static void build(long leaf, long low, long high, SortedEntries entries, int from, int to) {
    Leaf.initialize(leaf, low, high, to - from);
    setNext(leaf, Ref.NULL);
    for (int entry = 0; entry < to - from; entry++) {
      long key = entries.keys[from + entry];
      Memory.setPlain(entry(leaf, entry), key);
      Memory.setPlain(valueWord(leaf, entry), entries.values[from + entry]);
      Leaf.setTag(leaf, entry, tagFor(key));
    }
    Overwrite.initialize(leaf);
  }

  /** Starts to load the whole of a leaf of the largest size. */
  static void prefetch(long leaf) {
    Chunk.prefetch(leaf, MAX_LINES);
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

  /** Returns the value of an entry that is live in this state: as it was then, or a later one. */
  static long value(long leaf, long state, int entry) {
    return Overwrite.isPending(state, entry)
        ? Overwrite.pendingValue(leaf, entry)
        : storedValue(leaf, entry);
  }

  /** Like {@link #value}, for a state in which the entry is known not to be pending. */
  static long storedValue(long leaf, int entry) {
    // An acquire, since the value may come from an overwrite that began after the state was read.
    return Memory.getAcquire(valueWord(leaf, entry));
  }

  static long valueWord(long leaf, int entry) {
    return entry(leaf, entry) + VALUE;
  }

  /** Returns the entry that holds the key in this state, or {@link Leaf#NONE}. */
  static int find(long leaf, long state, long key) {
    for (long left = Leaf.candidates(leaf, state, tagFor(key)); left != 0; left &= left - 1) {
      int entry = Long.numberOfTrailingZeros(left);
      if (key(leaf, entry) == key) {
        return entry;
      }
    }
    return Leaf.NONE;
  }

  /** {@linkplain Leaf#claim Claims} an entry and writes it, or returns {@link Leaf#NONE}. */
  static int claim(long leaf, long state, int capacity, long key, long value) {
    int entry = Leaf.claim(leaf, state, capacity, tagFor(key));
    if (entry != Leaf.NONE) {
      // Opaque, because a scan may be prefetching these words.
      Memory.setOpaque(entry(leaf, entry), key);
      Memory.setOpaque(valueWord(leaf, entry), value);
    }
    return entry;
  }

  private static long tagFor(long key) {
    return Leaf.tagFor(key * GOLDEN_RATIO);
  }

  private static long entry(long leaf, int entry) {
    return leaf + ENTRIES + (long) entry * ENTRY_BYTES;
  }
}
