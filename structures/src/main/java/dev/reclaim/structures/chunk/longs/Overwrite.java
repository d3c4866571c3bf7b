package dev.reclaim.structures.chunk.longs;

import dev.reclaim.Memory;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.Leaf;

/**
 * Changes a value where it lies, so that an overwrite does not use up an entry.
 *
 * <p>A bare store will not do: the leaf might freeze and be copied just before it. The change has
 * to take effect by a CAS of the state, as every other does. So each leaf has one spare value, and
 * six bits of its state say what is being done with it:
 *
 * <ol>
 *   <li>A thread <i>reserves</i> the spare value by a CAS. No other can now overwrite in this leaf.
 *   <li>It writes the new value there, and a second CAS makes that <i>pending</i> for one entry.
 *       This is the linearization point. Whoever reads or copies that entry takes the spare value.
 *   <li>It stores the value in the entry, and <i>releases</i> the reservation.
 * </ol>
 *
 * <p>An update that depends on a value reserves too, even to remove it. Otherwise a whole overwrite
 * could pass between its comparison and its CAS, and leave the state as it was.
 *
 * <p>A reservation is not a lock. Lookups, insertions and plain removals ignore it, and an update
 * that cannot get it replaces the leaf instead.
 */
final class Overwrite {
  /** Counts the writes of the spare value, so that a reader can tell if it was used again. */
  private static final long VERSION = Chunk.OWN_WORDS + 8;

  private static final long SPARE_VALUE = Chunk.OWN_WORDS + 16;

  /** The six bits are all clear, all set while reserved, or one more than the pending entry. */
  private static final long RESERVED = 63L << Leaf.MAX_ENTRIES;

  private Overwrite() {}

  static void initialize(long leaf) {
    Memory.setPlain(leaf + VERSION, 0);
  }

  /** Starts to load the cache line of the spare value, which would else be missed after a CAS. */
  static void prefetch(long leaf) {
    Chunk.prefetch(leaf + VERSION, 1);
  }

  /** Tells whether some thread is between the first step and the end of the last. */
  static boolean isUnderWay(long state) {
    return (state & RESERVED) != 0;
  }

  /** Tells whether the entry's value is the spare one. */
  static boolean isPending(long state, int entry) {
    return (state & RESERVED) == pending(entry);
  }

  /** Reserves a leaf whose state is neither frozen nor reserved; false if the state has changed. */
  static boolean reserve(long leaf, long state) {
    return Leaf.compareAndSetState(leaf, state, state | RESERVED);
  }

  /** Gives up a reservation without having changed anything. */
  static void cancel(long leaf) {
    Leaf.clearOwnBits(leaf, RESERVED);
  }

  /**
   * Removes an entry and releases the reservation, unless the leaf has changed since it was
   * reserved in this state. Then it returns false, and the caller still has the reservation.
   */
  static boolean remove(long leaf, long state, int entry) {
    return Leaf.compareAndSetState(leaf, state | RESERVED, state & ~Leaf.bit(entry));
  }

  /** Like {@link #remove}, but sets the entry's value, which lies in {@code valueWord}. */
  static boolean replace(long leaf, long state, int entry, long valueWord, long value) {
    // A release, so that whoever reads this version also sees that the last overwrite has ended.
    Memory.setRelease(leaf + VERSION, Memory.getOpaque(leaf + VERSION) + 1);
    // Pairs with the acquire in pendingValue: whoever reads this value sees the new version.
    Memory.setRelease(leaf + SPARE_VALUE, value);
    if (!Leaf.compareAndSetState(leaf, state | RESERVED, state | pending(entry))) {
      return false;
    }
    // The leaf may have frozen by now. These two steps change nothing that a reader can tell.
    Memory.setRelease(valueWord, value); // Pairs with the acquire in LongLeaf.storedValue.
    Leaf.clearOwnBits(leaf, pending(entry));
    return true;
  }

  /** Returns the value of an entry that has been seen pending, or a later value of it. */
  static long pendingValue(long leaf, int entry) {
    while (true) {
      long version = Memory.getAcquire(leaf + VERSION);
      if (!isPending(Chunk.state(leaf), entry)) {
        return LongLeaf.storedValue(leaf, entry);
      }
      long value = Memory.getAcquire(leaf + SPARE_VALUE);
      if (Memory.getAcquire(leaf + VERSION) == version) {
        return value;
      }
    }
  }

  private static long pending(int entry) {
    return (entry + 1L) << Leaf.MAX_ENTRIES;
  }
}
