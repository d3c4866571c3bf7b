package dev.reclaim.structures.chunk.bytes;

import dev.reclaim.Memory;
import dev.reclaim.structures.chunk.shared.LeafOrder;
import dev.reclaim.structures.support.ByteKey;

/** Orders the entries of a {@link ByteLeaf} by their suffixes. */
final class ByteLeafOrder extends LeafOrder {
  @Override
  protected int countBelowEntry(long leaf, int index) {
    long entry = ByteLeaf.entry(leaf, index);
    long suffix = LeafEntry.suffix(entry);
    int length = LeafEntry.suffixLength(entry);
    int low = 0;
    for (int high = size(); low < high; ) {
      int middle = (low + high) >>> 1;
      long other = ByteLeaf.entry(leaf, entry(middle));
      if (Memory.compare(suffix, length, LeafEntry.suffix(other), LeafEntry.suffixLength(other))
          > 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns how many listed entries are below a key of the leaf's range, or its upper bound. */
  int countBelow(long leaf, ByteKey key) {
    int prefixLength = ByteLeaf.prefixLength(leaf);
    int low = 0;
    for (int high = size(); low < high; ) {
      int middle = (low + high) >>> 1;
      long other = ByteLeaf.entry(leaf, entry(middle));
      if (key.compareTo(prefixLength, LeafEntry.suffix(other), LeafEntry.suffixLength(other)) > 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
