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
 *
 * <p>Hashes are not always spread evenly, even under a secret seed: a cache that evicts the first
 * key of a traversal keeps only the highest. So a segment is also split if its entries are few but
 * crowd into a part of it.
 */
final class Rebuilder {
  /** Entries that do not fit in this many times the usual room are crowded, and are split. */
  private static final int CROWDED_OVERSIZE = 2;

  /** The limit where the trie can go no deeper. Entries that need more have nearly equal hashes. */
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
    int entries = Segment.count(old) + (change.adds ? 1 : 0) - (change.removed == NONE ? 0 : 1);
    long branch =
        change.adds && entries > shape.maxEntries() && canSplit(depth)
            ? newEvenIndex(guard, entries, depth)
            : newSegment(guard, entries, depth, !change.adds);
    Segment.freeze(old);
    if (fill(branch, old, change, change.hash, depth)) {
      return branch;
    }
    discard(guard, branch);
    return copyUneven(guard, old, change, change.hash, depth);
  }

  /** Frees a branch that was never published. */
  void discard(Guard guard, long branch) {
    if (Trie.isIndex(branch)) {
      for (int i = 0; i < 1 << shape.indexBits(); i++) {
        discard(guard, Memory.getPlain(Trie.linkAt(branch, i)));
      }
    }
    if (!Trie.isEmpty(branch)) {
      guard.discard(blocks, Ref.address(branch));
    }
  }

  /**
   * Copies those entries of a frozen segment whose top {@code depth} bits are the prefix's, into a
   * branch that is shaped to fit them.
   */
  private long copyUneven(Guard guard, long old, Change change, long prefix, int depth) {
    int entries = count(old, change, prefix, depth);
    if (canSplit(depth) && entries > shape.maxEntries()) {
      return splitUneven(guard, old, change, prefix, depth);
    }
    for (int room = entries; ; room += room / 4 + 1) {
      if (canSplit(depth) && room > CROWDED_OVERSIZE * entries) {
        return splitUneven(guard, old, change, prefix, depth);
      } else if (change.adds && room > MAX_OVERSIZE * (entries + Bucket.CELLS)) {
        throw new IllegalStateException("Too many keys of this map have nearly the same hash");
      }
      long segment = newSegment(guard, room, depth, !change.adds);
      if (fill(segment, old, change, prefix, depth)) {
        return segment;
      }
      discard(guard, segment);
    }
  }

  private long splitUneven(Guard guard, long old, Change change, long prefix, int depth) {
    int below = depth + shape.indexBits();
    long index = newIndex(guard, depth, !change.adds);
    try {
      for (long i = 0; i < 1 << shape.indexBits(); i++) {
        long part = topBits(prefix, depth) | i << (Long.SIZE - below);
        Memory.setPlain(Trie.linkAt(index, i), copyUneven(guard, old, change, part, below));
      }
      return index;
    } catch (RuntimeException | Error e) {
      discard(guard, index);
      throw e;
    }
  }

  /** Counts the entries with the prefix. It may count too many, since the change may not apply. */
  private static int count(long old, Change change, long prefix, int depth) {
    int count = change.adds && topBits(change.hash ^ prefix, depth) == 0 ? 1 : 0;
    for (int i = 0, buckets = Segment.buckets(old); i < buckets; i++) {
      long bucket = Segment.bucketAt(old, i);
      for (long left = Bucket.members(Bucket.control(bucket)); left != 0; left &= left - 1) {
        count += topBits(Entry.hash(Bucket.entry(bucket, left)) ^ prefix, depth) == 0 ? 1 : 0;
      }
    }
    return count;
  }

  /** Copies a frozen segment's entries with the prefix; returns false if one found no room. */
  private boolean fill(long branch, long old, Change change, long prefix, int depth) {
    boolean applies = change.isCurrent();
    long omitted =
        applies && change.removed != NONE ? Bucket.entry(change.bucket, change.removed) : NULL;
    for (int i = 0, buckets = Segment.buckets(old); i < buckets; i++) {
      long bucket = Segment.bucketAt(old, i);
      for (long left = Bucket.members(Bucket.control(bucket)); left != 0; left &= left - 1) {
        long entry = Bucket.entry(bucket, left);
        if (entry != omitted
            && !add(branch, prefix, depth, Entry.hash(entry), Entry.value(entry))) {
          return false;
        }
      }
    }
    return !(applies && change.adds) || add(branch, prefix, depth, change.hash, change.value);
  }

  private boolean add(long branch, long prefix, int depth, long hash, long value) {
    if (topBits(hash ^ prefix, depth) != 0) {
      return true;
    }
    long segment =
        Trie.isIndex(branch) ? Memory.getPlain(trie.linkIn(branch, depth, hash)) : branch;
    return !Trie.isEmpty(segment) && Segment.addPrivately(segment, hash, value);
  }

  private static long topBits(long hash, int count) {
    return hash & ~(-1L >>> count);
  }

  private boolean canSplit(int depth) {
    return depth + shape.indexBits() <= Segment.MAX_DEPTH;
  }

  /** Returns a segment with room for this many entries, or an empty branch for none. */
  private long newSegment(Guard guard, int entries, int depth, boolean reserve) {
    if (entries <= 0) {
      return Trie.empty(depth);
    }
    int size = shape.sizeFor(entries);
    long segment = allocate(guard, size, reserve);
    Segment.init(segment, size, depth, shape);
    return segment;
  }

  /** Returns an index over segments that share the room for this many entries equally. */
  private long newEvenIndex(Guard guard, int entries, int depth) {
    int bits = shape.indexBits();
    long index = newIndex(guard, depth, /* reserve= */ false);
    try {
      for (int i = 0; i < 1 << bits; i++) {
        long segment = newSegment(guard, entries >> bits, depth + bits, /* reserve= */ false);
        Memory.setPlain(Trie.linkAt(index, i), segment);
      }
      return index;
    } catch (RuntimeException | Error e) {
      discard(guard, index);
      throw e;
    }
  }

  /** Returns an index whose branches are all empty. */
  private long newIndex(Guard guard, int depth, boolean reserve) {
    int bits = shape.indexBits();
    long index = Trie.index(allocate(guard, Long.BYTES << bits, reserve));
    for (int i = 0; i < 1 << bits; i++) {
      Memory.setPlain(Trie.linkAt(index, i), Trie.empty(depth + bits));
    }
    return index;
  }

  private long allocate(Guard guard, int size, boolean reserve) {
    return reserve ? guard.allocateFromReserve(blocks, size) : guard.allocate(blocks, size);
  }
}
