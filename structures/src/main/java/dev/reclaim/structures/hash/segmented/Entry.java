package dev.reclaim.structures.hash.segmented;

import dev.reclaim.Memory;

/**
 * The two words in a cell: a hash and a value.
 *
 * <p>A cell is reused without waiting for its readers, so what is read from it counts only if the
 * bucket's control word is the same afterwards.
 */
final class Entry {
  static final int SIZE = 16;

  private static final int HASH = 0;
  private static final int VALUE = 8;

  private Entry() {}

  static long hash(long entry) {
    return Memory.getAcquire(entry + HASH);
  }

  static long value(long entry) {
    return Memory.getAcquire(entry + VALUE);
  }

  /** Returns the address of the value, for a map whose values are references. */
  static long valueLink(long entry) {
    return entry + VALUE;
  }

  /** Fills a cell that this thread has claimed. */
  static void write(long entry, long hash, long value) {
    // These pair with the acquires above. The cell's last entry was removed before this claim, so
    // a late reader of that entry who sees either word also sees that its control word has changed.
    Memory.setRelease(entry + HASH, hash);
    Memory.setRelease(entry + VALUE, value);
  }
}
