package dev.reclaim.structures.chunk.longs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Ref;
import dev.reclaim.structures.chunk.shared.Branch;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
import dev.reclaim.structures.chunk.shared.ChunkLink;
import dev.reclaim.structures.chunk.shared.Leaf;

/**
 * Walks a map that is at rest and checks its shape: the ranges partition the keys in order, every
 * key is in its chunk's range and can be found there, occupancy is within the limits, all leaves
 * are equally deep, and nothing is frozen.
 */
final class Invariants {
  private final ChunkedMap map;
  private final ChunkLimits limits;
  private final Guard guard;

  private long chunks;
  private long entries;
  private long frozen;
  private int levels;

  /** What a walk counted. */
  record ChunkCount(long chunks, long entries, long frozen, int levels) {}

  private Invariants(ChunkedMap map, Guard guard) {
    this.map = map;
    this.limits = map.pool.limits();
    this.guard = guard;
  }

  static ChunkCount check(ChunkedMap map) {
    ChunkCount census = checkAllowingFrozen(map);
    assertEquals(0, census.frozen(), "chunks left frozen");
    return census;
  }

  /** For a map in which an update is stalled or has run out of chunks. */
  static ChunkCount checkAllowingFrozen(ChunkedMap map) {
    ChunkCount census = checkAllowingFrozenAndMiscounted(map);
    assertEquals(map.size(), census.entries(), "entries in the leaves");
    return census;
  }

  /** For a map in which an update has met a stack overflow. */
  static ChunkCount checkAllowingFrozenAndMiscounted(ChunkedMap map) {
    try (Guard guard = map.enter()) {
      Invariants walk = new Invariants(map, guard);
      if (map instanceof LongTree) {
        walk.checkSubtree(map.pool.root(), 0, Long.MIN_VALUE, Long.MAX_VALUE);
      } else {
        walk.checkList();
      }
      return new ChunkCount(walk.chunks, walk.entries, walk.frozen, walk.levels);
    }
  }

  private void checkList() {
    levels = 1;
    long link = map.pool.root();
    long low = Long.MIN_VALUE;
    for (int slot = 0; ; slot ^= 1) {
      long leaf = Ref.address(guard.protect(slot, link));
      assertEquals(low, Chunk.low(leaf), "start of a range");
      boolean last = Chunk.high(leaf) == Long.MAX_VALUE;
      checkLeaf(leaf, last ? 0 : limits.minimum());
      link = LongLeaf.nextLink(leaf);
      assertEquals(last, ChunkLink.target(link) == Ref.NULL, "the list ends with the greatest key");
      if (last) {
        return;
      }
      low = Chunk.high(leaf) + 1;
    }
  }

  private void checkSubtree(long link, int depth, long low, long high) {
    long chunk = Ref.address(guard.protect(depth, link));
    assertEquals(low, Chunk.low(chunk), "start of a range");
    assertEquals(high, Chunk.high(chunk), "end of a range");
    if (Chunk.isBranch(chunk)) {
      checkBranch(chunk, depth);
      return;
    }
    checkLeaf(chunk, depth == 0 ? 0 : limits.minimum());
    if (levels == 0) {
      levels = depth + 1;
    }
    assertEquals(levels, depth + 1, "depth of a leaf");
  }

  private void checkBranch(long branch, int depth) {
    int count = Branch.count(branch);
    checkChunk(branch, count, depth == 0 ? 2 : limits.minimum(), limits.fill());
    assertEquals(Chunk.high(branch), Branch.key(branch, count - 1), "last key of a branch");
    long low = Chunk.low(branch);
    for (int child = 0; child < count; child++) {
      long high = Branch.key(branch, child);
      assertEquals(child, Branch.childFor(branch, low), "child for the start of its range");
      assertEquals(child, Branch.childFor(branch, high), "child for the end of its range");
      long link = Branch.link(branch, child);
      assertFalse(
          ChunkLink.isFrozen(guard.protect(depth + 1, link)) && !Chunk.isFrozen(branch),
          "links freeze from the first on");
      checkSubtree(link, depth + 1, low, high);
      low = high + 1;
    }
  }

  private void checkLeaf(long leaf, int minimum) {
    long state = Chunk.state(leaf);
    checkChunk(leaf, Leaf.count(state), minimum, limits.capacity());
    entries += Leaf.count(state);
    for (long left = Leaf.live(state); left != 0; left &= left - 1) {
      int entry = Long.numberOfTrailingZeros(left);
      long key = LongLeaf.key(leaf, entry);
      assertTrue(Chunk.low(leaf) <= key && key <= Chunk.high(leaf), "a key is out of order");
      assertEquals(entry, LongLeaf.find(leaf, state, key), "the one entry for a key");
    }
  }

  private void checkChunk(long chunk, int count, int minimum, int maximum) {
    assertTrue(Chunk.low(chunk) <= Chunk.high(chunk), "a range is empty");
    assertTrue(minimum <= count && count <= maximum, () -> "a chunk has " + count + " entries");
    chunks++;
    if (Chunk.isFrozen(chunk)) {
      frozen++;
    }
  }
}
