package dev.reclaim.structures.hash.segmented;

import static dev.reclaim.Ref.NULL;
import static dev.reclaim.structures.hash.segmented.Bucket.NONE;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.Ref;

/**
 * Builds the private branch that is to replace a segment: a segment of the size that its entries
 * call for, an index over several if they are many, or an empty branch if there are none.
 *
 * <p>It allocates before it freezes the old segment. So when memory is short the segment nearly
 * always stays as it was, and its entries can still be removed in place.
 */
final class Rebuilder {
  /** Entries that do not fit in this many times the usual room must have nearly equal hashes. */
  private static final int MAX_OVERSIZE = 64;

  private final BlockPool blocks;
  private final Trie trie;
  private final SegmentShape shape;

  Rebuilder(BlockPool blocks, Trie trie, SegmentShape shape) {
    this.blocks = blocks;
    this.trie = trie;
    this.shape = shape;
  }

  /** Returns a segment with one entry. */
  long first(Guard guard, int depth, long hash, long value) {
    long segment = newSegment(guard, 1, depth, /* reserve= */ false);
    Segment.addPrivately(segment, hash, value);
    return segment;
  }

  /**
   * Freezes the segment and returns a copy of it. The copy has the change if the change's bucket
   * was frozen at the version that the change was made for.
   */
  long copy(Guard guard, long old, Change change) {
    int depth = Segment.depth(old);
    int room = Segment.count(old) + (change.adds ? 1 : 0) - (change.removed == NONE ? 0 : 1);
    boolean splits =
        change.adds && room > shape.maxEntries() && depth + shape.indexBits() <= Segment.MAX_DEPTH;
    long branch = newBranch(guard, room, depth, splits, !change.adds);
    Segment.freeze(old);
    while (!fill(branch, old, change)) {
      discard(guard, branch);
      int entries = Segment.count(old) + 1;
      room = Math.max(entries, room + room / 4 + 1);
      if (change.adds && room > MAX_OVERSIZE * (entries + Bucket.CELLS)) {
        throw new IllegalStateException("Too many keys of this map have nearly the same hash");
      }
      branch = newBranch(guard, room, depth, splits, !change.adds);
    }
    return branch;
  }

  /** Frees a branch that was never published. */
  void discard(Guard guard, long branch) {
    if (Trie.isIndex(branch)) {
      discardIndex(guard, branch, 1 << shape.indexBits());
    } else if (!Trie.isEmpty(branch)) {
      guard.discard(blocks, branch);
    }
  }

  /** Copies a frozen segment's entries; returns false if some entry found no room. */
  private boolean fill(long branch, long old, Change change) {
    int depth = Segment.depth(old);
    boolean applies = change.isCurrent();
    long omitted =
        applies && change.removed != NONE ? Bucket.entry(change.bucket, change.removed) : NULL;
    for (int i = 0, buckets = Segment.buckets(old); i < buckets; i++) {
      long bucket = Segment.bucketAt(old, i);
      for (long left = Bucket.members(Bucket.control(bucket)); left != 0; left &= left - 1) {
        long entry = Bucket.entry(bucket, left);
        if (entry != omitted && !add(branch, depth, Entry.hash(entry), Entry.value(entry))) {
          return false;
        }
      }
    }
    return !(applies && change.adds) || add(branch, depth, change.hash, change.value);
  }

  private boolean add(long branch, int depth, long hash, long value) {
    long segment =
        Trie.isIndex(branch) ? Memory.getPlain(trie.linkIn(branch, depth, hash)) : branch;
    return !Trie.isEmpty(segment) && Segment.addPrivately(segment, hash, value);
  }

  private long newBranch(Guard guard, int entries, int depth, boolean splits, boolean reserve) {
    if (entries <= 0) {
      return Trie.empty(depth);
    }
    return splits ? newIndex(guard, entries, depth) : newSegment(guard, entries, depth, reserve);
  }

  private long newSegment(Guard guard, int entries, int depth, boolean reserve) {
    int size = shape.sizeFor(entries);
    long segment = reserve ? guard.allocateFromReserve(blocks, size) : guard.allocate(blocks, size);
    Segment.init(segment, size, depth, shape);
    return segment;
  }

  private long newIndex(Guard guard, int entries, int depth) {
    int bits = shape.indexBits();
    long index = Trie.index(guard.allocate(blocks, Long.BYTES << bits));
    int filled = 0;
    try {
      for (; filled < 1 << bits; filled++) {
        long segment = newSegment(guard, entries >> bits, depth + bits, /* reserve= */ false);
        Memory.setPlain(Trie.linkAt(index, filled), segment);
      }
      return index;
    } catch (RuntimeException | Error e) {
      discardIndex(guard, index, filled);
      throw e;
    }
  }

  private void discardIndex(Guard guard, long index, int segments) {
    for (int i = 0; i < segments; i++) {
      guard.discard(blocks, Memory.getPlain(Trie.linkAt(index, i)));
    }
    guard.discard(blocks, Ref.address(index));
  }
}
