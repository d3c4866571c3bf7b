package dev.reclaim.structures.chunk;

import dev.reclaim.GuardLocal;
import dev.reclaim.structures.support.Batch;

/**
 * Copies a snapshot of a leaf out in key order. The entries that the leaf was built with are in
 * order already, so only the later ones are sorted, and the two runs are merged.
 */
final class LeafScan {
  static final GuardLocal<LeafScan> LOCAL = new GuardLocal<>(LeafScan::new);

  private final Entries later = new Entries();

  private LeafScan() {}

  /** Appends the entries from {@code from} to {@code to}, for as long as the batch has room. */
  void collect(long leaf, long from, long to, Batch batch) {
    long state = Chunk.state(leaf);
    if (batch.room() == 1) { // Such as a ceiling, which is not worth sorting for.
      int entry = Leaf.nearest(leaf, state, from, to);
      if (entry != Leaf.NONE) {
        batch.add(Leaf.key(leaf, entry), Leaf.value(leaf, entry));
      }
      return;
    }
    long built = Leaf.live(state) & Leaf.built(leaf);
    sortLater(leaf, Leaf.live(state) & ~built, from, to);
    while (built != 0 && Leaf.key(leaf, Long.numberOfTrailingZeros(built)) < from) {
      built &= built - 1;
    }
    merge(leaf, built, to, batch);
  }

  private void sortLater(long leaf, long entries, long from, long to) {
    later.clear();
    for (long left = entries; left != 0; left &= left - 1) {
      int entry = Long.numberOfTrailingZeros(left);
      long key = Leaf.key(leaf, entry);
      if (key >= from && key <= to) {
        later.add(key, Leaf.value(leaf, entry));
      }
    }
  }

  private void merge(long leaf, long built, long to, Batch batch) {
    long left = built;
    int next = 0;
    int count = later.size();
    while (left != 0 && next < count) {
      int entry = Long.numberOfTrailingZeros(left);
      long builtKey = Leaf.key(leaf, entry);
      // All ones or all zeros. A jump on which run comes next would often be mispredicted.
      long takeBuilt = -Chunk.oneIfLess(builtKey, later.key(next));
      long key = select(takeBuilt, builtKey, later.key(next));
      long value = select(takeBuilt, Leaf.value(leaf, entry), later.value(next));
      left &= left + takeBuilt;
      next += 1 + (int) takeBuilt;
      if (!batch.add(key, value)) {
        return;
      }
    }
    for (; left != 0; left &= left - 1) {
      int entry = Long.numberOfTrailingZeros(left);
      long key = Leaf.key(leaf, entry);
      if (key > to || !batch.add(key, Leaf.value(leaf, entry))) {
        return;
      }
    }
    while (next < count && batch.add(later.key(next), later.value(next))) {
      next++;
    }
  }

  private static long select(long mask, long ifSet, long ifClear) {
    return ifClear ^ ((ifSet ^ ifClear) & mask);
  }
}
