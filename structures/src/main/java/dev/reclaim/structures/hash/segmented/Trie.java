package dev.reclaim.structures.hash.segmented;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.Ref;
import java.util.function.LongConsumer;

/**
 * Leads from a hash to its segment, a few top bits at a time.
 *
 * <p>A link holds a <i>branch</i>: a segment, an index of further links, or a word that says that
 * it is empty and how deep it lies. An index stays until the map is closed. So every segment has
 * exactly one link, whose owner is always in the trie, and a descent needs no confirmation.
 */
final class Trie {
  // The guard's slots. A pair is an even slot and the next, which a descent uses by turns.
  private static final int FIND_PAIR = 0;
  private static final int LINK_PAIR = 4;

  /** A slot that no descent uses. */
  static final int VALUE_SLOT = 2;

  /** A batch of lookups needs only the first pair, and keeps its segments in all other slots. */
  static final int FIRST_BATCH_SLOT = 2;

  private static final long INDEX = 1;
  private static final long EMPTY = 2;
  private static final int EMPTY_DEPTH_SHIFT = 3;

  private final BlockPool blocks;
  private final long root;
  private final int indexBits;

  Trie(BlockPool blocks, SegmentShape shape) {
    this.blocks = blocks;
    indexBits = shape.indexBits();
    root = blocks.newRoot(Long.BYTES);
    Memory.setVolatile(root, empty(0));
  }

  static long empty(int depth) {
    return (long) depth << EMPTY_DEPTH_SHIFT | EMPTY;
  }

  static long index(long block) {
    return block | INDEX;
  }

  static boolean isEmpty(long branch) {
    return (branch & EMPTY) != 0;
  }

  static boolean isIndex(long branch) {
    return (branch & INDEX) != 0;
  }

  /** Returns the depth of a segment or of an empty branch. */
  static int depth(long branch) {
    return isEmpty(branch) ? (int) (branch >>> EMPTY_DEPTH_SHIFT) : Segment.depth(branch);
  }

  /** Returns the first hash after the hash's bucket, in a segment or an empty branch. */
  static long hashAfterBucket(long branch, long hash) {
    return Segment.hashAfterBucket(
        hash, depth(branch), isEmpty(branch) ? 1 : Segment.buckets(branch));
  }

  static long linkAt(long index, long position) {
    return Ref.address(index) + position * Long.BYTES;
  }

  /** Returns the link for the hash in an index that lies at this depth. */
  long linkIn(long index, int depth, long hash) {
    return linkAt(index, hash << depth >>> (Long.SIZE - indexBits));
  }

  /**
   * Returns the hash's segment, protected, or an empty branch. The first levels are written out,
   * which halves their instructions: the next call's cache miss can start that much sooner.
   */
  long find(Guard guard, long hash) {
    long branch = guard.protect(FIND_PAIR, root);
    if (isIndex(branch)) {
      branch = guard.protect(FIND_PAIR + 1, linkIn(branch, 0, hash));
      if (isIndex(branch)) {
        branch = guard.protect(FIND_PAIR, linkIn(branch, indexBits, hash));
      }
    }
    for (int level = 2; isIndex(branch); level++) {
      branch = guard.protect(FIND_PAIR + (~level & 1), linkIn(branch, level * indexBits, hash));
    }
    return branch;
  }

  /**
   * Like {@link #find}, but leaves the segment in a slot of the caller's choice.
   *
   * @param slot at least {@link #FIRST_BATCH_SLOT}
   */
  long findInto(Guard guard, int slot, long hash) {
    long link = root;
    for (int level = 0; ; level++) {
      if (!isIndex(Memory.getAcquire(link))) {
        long branch = guard.protect(slot, link);
        if (!isIndex(branch)) {
          return branch;
        }
      }
      link = linkIn(guard.protect(FIND_PAIR + (level & 1), link), level * indexBits, hash);
    }
  }

  /** Returns the link at which {@link #find} found a branch of this depth for the hash. */
  long linkTo(Guard guard, long hash, int branchDepth) {
    int slot = LINK_PAIR;
    long link = root;
    for (int depth = 0; depth < branchDepth; depth += indexBits, slot ^= 1) {
      link = linkIn(guard.protect(slot, link), depth, hash);
    }
    return link;
  }

  /** Frees every index and segment in a teardown, and first shows each segment to the callback. */
  void free(LongConsumer beforeSegment) {
    free(Memory.getVolatile(root), beforeSegment);
  }

  private void free(long branch, LongConsumer beforeSegment) {
    if (isIndex(branch)) {
      for (int i = 0; i < 1 << indexBits; i++) {
        free(Memory.getVolatile(linkAt(branch, i)), beforeSegment);
      }
      blocks.free(Ref.address(branch));
    } else if (!isEmpty(branch)) {
      beforeSegment.accept(branch);
      blocks.free(branch);
    }
  }
}
