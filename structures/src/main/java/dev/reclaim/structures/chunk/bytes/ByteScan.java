package dev.reclaim.structures.chunk.bytes;

import dev.reclaim.Guard;
import dev.reclaim.Ref;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.ChunkPool;
import dev.reclaim.structures.support.ByteBatch;
import dev.reclaim.structures.support.ByteKey;
import dev.reclaim.structures.support.ByteRange;
import org.jspecify.annotations.Nullable;

/** One thread's means to copy a range into a batch, from one snapshot of each leaf in turn. */
final class ByteScan {
  /** A scan that wants fewer entries than this does not load the whole leaf ahead. */
  private static final int WORTH_PREFETCHING = 8;

  private final ByteTreePath path = new ByteTreePath();
  private final ByteLeafOrder order = new ByteLeafOrder();

  /** The bound at which the scan left the last leaf, when it has to search for the next. */
  private final ByteKey resumeAt = new ByteKey();

  /** Collects upwards; returns true if the range has no more entries. */
  boolean ascend(Guard guard, ChunkPool pool, ByteRange range, ByteBatch batch) {
    ByteKey to = range.to();
    ByteKey start = range.from();
    long leaf = path.seek(guard, pool, start);
    while (true) {
      long high = Chunk.high(leaf);
      boolean last = high == Bound.NONE || (to != null && Bound.compare(to, 0, leaf, high) <= 0);
      if (!last) {
        path.prefetchSibling(guard, pool, 1, batch.room());
      }
      if (!copy(guard, leaf, start, last ? to : null, 1, batch)) {
        return false;
      } else if (last) {
        return true;
      }
      Bound.copy(leaf, high, resumeAt);
      leaf = path.moveBy(guard, 1);
      start = null;
      if (leaf == Ref.NULL) {
        start = resumeAt;
        leaf = path.seek(guard, pool, start);
      }
    }
  }

  /** Collects downwards; returns true if the range has no more entries. */
  boolean descend(Guard guard, ChunkPool pool, ByteRange range, ByteBatch batch) {
    ByteKey end = range.to();
    long leaf = path.seekBelow(guard, pool, end);
    while (true) {
      long low = Chunk.low(leaf);
      boolean last = Bound.compare(range.from(), 0, leaf, low) >= 0;
      if (!last) {
        path.prefetchSibling(guard, pool, -1, batch.room());
      }
      if (!copy(guard, leaf, last ? range.from() : null, end, -1, batch)) {
        return false;
      } else if (last) {
        return true;
      }
      Bound.copy(leaf, low, resumeAt);
      leaf = path.moveBy(guard, -1);
      end = null;
      if (leaf == Ref.NULL) {
        end = resumeAt;
        leaf = path.seekBelow(guard, pool, end);
      }
    }
  }

  /**
   * Copies the leaf's entries from one key to just below another. Null stands for the leaf's bound.
   *
   * @param step 1 to start at the least key, or -1 to start at the greatest
   * @return false if the batch is full, or a value has gone since the leaf's state was read
   */
  private boolean copy(
      Guard guard,
      long leaf,
      @Nullable ByteKey from,
      @Nullable ByteKey to,
      int step,
      ByteBatch batch) {
    long state = Chunk.state(leaf);
    if (batch.room() >= WORTH_PREFETCHING) {
      ByteLeaf.prefetchEntries(leaf, state);
    }
    order.loadAndStore(leaf, state);
    int start = from == null ? 0 : order.countBelow(leaf, from);
    int end = to == null ? order.size() : order.countBelow(leaf, to);
    long prefix = ByteLeaf.prefix(leaf);
    int prefixLength = ByteLeaf.prefixLength(leaf);
    for (int i = start, rank = step > 0 ? start : end - 1; i < end; i++, rank += step) {
      int index = order.entry(rank);
      long entry = ByteLeaf.entry(leaf, index);
      long value = path.protectValue(guard, index, entry);
      if (value == Ref.NULL
          || !batch.add(
              prefix,
              prefixLength,
              LeafEntry.suffix(entry),
              LeafEntry.suffixLength(entry),
              value,
              LeafEntry.valueLength(entry))) {
        return false;
      }
    }
    return true;
  }
}
