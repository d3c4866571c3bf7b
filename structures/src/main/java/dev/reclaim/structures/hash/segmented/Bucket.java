package dev.reclaim.structures.hash.segmented;

import dev.reclaim.Memory;

/**
 * Two cache lines with a control word, 7 cells for entries, and a tag for each cell.
 *
 * <pre>
 * control word | cell 0 ... cell 6 | tags
 * </pre>
 *
 * <p>A search starts by loading the words at both ends, so the two lines arrive together and it
 * waits for memory once.
 *
 * <p>An entry lies <i>at home</i> if its bucket had a free cell, and otherwise <i>away</i>, in a
 * cell of one of the next three buckets. The four are the bucket's <i>window</i>. Windows overlap,
 * so two things are recorded about a cell. Its <i>tag</i> is zero if it is free, and otherwise has
 * 7 bits of the hash that it was claimed for. A <i>member bit</i> in a control word says that the
 * cell holds one of that bucket's entries. Only members count as contents.
 *
 * <pre>
 * bytes 0 to 6 of a control word, each for the cell of that number:
 *   bits 0 to 3   its member bit in each of the window's four buckets
 *   bits 4 to 7   a part of the version
 * byte 7: hints, of which each entry that lies away sets the one that its hash chooses
 * </pre>
 *
 * <p>Member bits are laid out in this way so that they line up with the tags. A cell is named by a
 * word in which only its member bit is set. Hints spare most searches for an absent key a look
 * away. They are cleared when the last member that lies away is removed.
 *
 * <p>Every change of members adds one to the version, and the version's top bit means frozen. So a
 * bucket that runs out of versions freezes itself, and no control word ever comes back.
 */
final class Bucket {
  static final int SIZE = 128;
  static final int CELLS = 7;
  static final int WINDOW = 4;

  /** Names no cell. */
  static final long NONE = 0;

  /** An empty bucket. Version 0 is left for the one that has run out of versions. */
  static final long FIRST_CONTROL = 0x10;

  /** A hash's tag is made of the 7 bits from this one up. */
  static final int TAG_SHIFT = 16;

  private static final int CONTROL = 0;
  private static final int FIRST_CELL = 8;
  private static final int TAGS = 120;

  private static final long MEMBERS = 0x000f0f0f0f0f0f0fL;
  private static final long VERSION = MEMBERS << 4;
  private static final int FIRST_HINT = 56;
  private static final long HINTS = 0xffL << FIRST_HINT;
  private static final long FROZEN = Long.highestOneBit(VERSION);
  private static final long LOW_BITS = 0x0101010101010101L;
  private static final long HOME = MEMBERS & LOW_BITS;
  private static final long AWAY = MEMBERS & ~HOME;

  /** The top bit of each tag, which is set while the cell is claimed. */
  private static final long CLAIMED = 0x8080808080808080L;

  private Bucket() {}

  static void init(long bucket, long control, long tags) {
    Memory.setPlain(bucket + CONTROL, control);
    Memory.setPlain(bucket + TAGS, tags);
  }

  static long control(long bucket) {
    return Memory.getVolatile(bucket + CONTROL);
  }

  static long members(long control) {
    return control & MEMBERS;
  }

  static boolean isFrozen(long control) {
    return (control & FROZEN) != 0;
  }

  /** Tells whether two control words of one bucket differ at most in being frozen. */
  static boolean sameVersion(long control, long other) {
    return ((control ^ other) & ~FROZEN) == 0;
  }

  /** Returns the members at home whose tags match the hash, and now and then another one. */
  static long matchesAtHome(long bucket, long control, long hash) {
    return ((tags(bucket, 0) ^ tag(hash) * LOW_BITS) - LOW_BITS) >>> 7 & HOME & control;
  }

  /** Returns the members that lie away, unless the hints show that none has the hash. */
  static long matchesAway(long control, long hash) {
    return (control & hintOf(hash)) == 0 ? NONE : control & AWAY;
  }

  /** Returns the hint that a new entry in this cell must set, or 0. */
  static long hint(long cell, long hash) {
    return (cell & AWAY) == 0 ? 0 : hintOf(hash);
  }

  /** Returns one of these cells, at home if possible. */
  static long nearest(long cells) {
    return Long.lowestOneBit((cells & HOME) != 0 ? cells & HOME : cells);
  }

  /** Returns the address of a cell in the bucket's window, or of the first of several. */
  static long entry(long bucket, long cell) {
    int bit = Long.numberOfTrailingZeros(cell);
    return bucket + FIRST_CELL + ((bit & (WINDOW - 1)) * SIZE + (bit >>> 3) * Entry.SIZE);
  }

  /** Like {@link #entry} for cells at home, in fewer instructions. */
  static long entryAtHome(long bucket, long cell) {
    return bucket + FIRST_CELL + (long) Long.numberOfTrailingZeros(cell) * (Entry.SIZE / Byte.SIZE);
  }

  /** Returns the cell of the bucket's window that has this address. */
  static long cellOf(long bucket, long entry) {
    int offset = (int) (entry - bucket - FIRST_CELL);
    return 1L << ((offset & (SIZE - 1)) >>> 1 | offset >>> Integer.numberOfTrailingZeros(SIZE));
  }

  /** Claims a free cell of the window for the hash, or returns {@link #NONE} if there is none. */
  static long claim(long bucket, long hash) {
    for (int host = chooseHost(bucket); host >= 0; host = chooseHost(bucket)) {
      long tags = tags(bucket, host);
      long free = firstFree(tags);
      if (free != 0
          && Memory.compareAndSet(tagsWord(bucket, host), tags, tags | free * tag(hash))) {
        return free << host;
      }
    }
    return NONE;
  }

  /** Claims a cell and makes it a member, in a segment that no other thread can reach yet. */
  static long addPrivately(long bucket, long hash) {
    int host = chooseHost(bucket);
    if (host < 0) {
      return NONE;
    }
    long tags = Memory.getPlain(tagsWord(bucket, host));
    long free = firstFree(tags);
    Memory.setPlain(tagsWord(bucket, host), tags | free * tag(hash));
    long cell = free << host;
    Memory.setPlain(bucket + CONTROL, Memory.getPlain(bucket + CONTROL) | cell | hint(cell, hash));
    return cell;
  }

  /** Frees a cell that was claimed for the hash, and that is not a member. */
  static void release(long bucket, long hash, long cell) {
    int host = Long.numberOfTrailingZeros(cell) & (WINDOW - 1);
    Memory.getAndAdd(tagsWord(bucket, host), -(cell >>> host) * tag(hash));
  }

  /**
   * Flips these member bits and sets a {@link #hint}, if the bucket still has this control word,
   * which is not frozen.
   */
  static boolean commit(long bucket, long control, long flipped, long hint) {
    long version = ((control | MEMBERS) + 1) & VERSION; // The carry runs over the members.
    long members = members(control) ^ flipped;
    long hints = (members & AWAY) == 0 ? 0 : (control & HINTS) | hint;
    return Memory.compareAndSet(bucket + CONTROL, control, hints | version | members);
  }

  /** Makes every later {@link #commit} fail. */
  static void freeze(long bucket) {
    Memory.getAndBitwiseOr(bucket + CONTROL, FROZEN);
  }

  /** Returns the number of the bucket's own cells that are free. */
  static int freeCells(long bucket) {
    return Long.bitCount(~tags(bucket, 0) & CLAIMED);
  }

  /**
   * Returns the place in the window of the bucket that is to hold a new entry: the home if it has a
   * free cell, or else the one with the most. Returns -1 if all are full.
   */
  private static int chooseHost(long bucket) {
    if (freeCells(bucket) > 0) {
      return 0;
    }
    int best = -1;
    int most = 0;
    for (int host = 1; host < WINDOW; host++) {
      int free = freeCells(bucket + (long) host * SIZE);
      if (free > most) {
        best = host;
        most = free;
      }
    }
    return best;
  }

  /** Returns the lowest bit of the first free tag, or 0. */
  private static long firstFree(long tags) {
    return Long.lowestOneBit(~tags & CLAIMED) >>> 7;
  }

  private static long hintOf(long hash) {
    return 1L << (hash >>> TAG_SHIFT | FIRST_HINT); // A shift uses only the count's low 6 bits.
  }

  private static long tag(long hash) {
    return (hash >>> TAG_SHIFT & 0x7f) | 0x80;
  }

  private static long tags(long bucket, int host) {
    return Memory.getAcquire(tagsWord(bucket, host));
  }

  private static long tagsWord(long bucket, int host) {
    return bucket + (long) host * SIZE + TAGS;
  }
}
