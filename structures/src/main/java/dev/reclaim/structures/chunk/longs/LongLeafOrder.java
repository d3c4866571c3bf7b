package dev.reclaim.structures.chunk.longs;

import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.LeafOrder;
import dev.reclaim.structures.support.Batch;

/** Orders the entries of a {@link LongLeaf}, and copies them out for a scan. */
final class LongLeafOrder extends LeafOrder {
  @Override
  protected int countBelowEntry(long leaf, int entry) {
    long key = LongLeaf.key(leaf, entry);
    // Keys that arrive in order need no search.
    boolean greatest = size() > 0 && LongLeaf.key(leaf, entry(size() - 1)) < key;
    return greatest ? size() : countBelow(leaf, key);
  }

  /** Returns how many of the listed entries have lesser keys, by a binary search with no jumps. */
  int countBelow(long leaf, long key) {
    int below = 0;
    for (int left = size(); left > 0; left >>= 1) {
      int half = (left + 1) >> 1;
      below += half & -(int) Chunk.oneIfLess(LongLeaf.key(leaf, entry(below + half - 1)), key);
    }
    return below;
  }

  /** Returns how many of the listed entries have this key or a lesser one. */
  int countUpTo(long leaf, long key) {
    return key >= Chunk.high(leaf) ? size() : countBelow(leaf, key + 1);
  }

  /**
   * Appends the leaf's entries from {@code least} to {@code greatest}, while the batch has room.
   *
   * @param step 1 to start at the least key, or -1 to start at the greatest
   */
  void collect(long leaf, long least, long greatest, int step, Batch batch) {
    long state = Chunk.state(leaf);
    loadAndStore(leaf, state);
    int start = least <= Chunk.low(leaf) ? 0 : countBelow(leaf, least);
    int end = countUpTo(leaf, greatest);
    int count = Math.min(end - start, batch.room());
    copy(leaf, state, step > 0 ? start : end - 1, step, count, batch);
  }

  private void copy(long leaf, long state, int firstRank, int step, int count, Batch batch) {
    // In locals, because the JIT reads fields again after each acquiring load of a value.
    long[] keys = batch.keys();
    long[] values = batch.values();
    int first = batch.extend(count);
    boolean overwriting = Overwrite.isUnderWay(state);
    for (int index = first, rank = firstRank; index < first + count; index++, rank += step) {
      int entry = entry(rank);
      keys[index] = LongLeaf.key(leaf, entry);
      values[index] =
          overwriting ? LongLeaf.value(leaf, state, entry) : LongLeaf.storedValue(leaf, entry);
    }
  }
}
