package dev.reclaim.structures.chunk.bytes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Ref;
import dev.reclaim.structures.chunk.shared.Branch;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
import dev.reclaim.structures.chunk.shared.Leaf;
import dev.reclaim.structures.support.ByteKey;
import org.jspecify.annotations.Nullable;

/**
 * Walks a tree that is at rest and checks its shape: the ranges partition the keys in order, every
 * key is in its leaf's range and can be found there, and all leaves are equally deep.
 */
final class ByteTreeShape {
  long entries;
  long leaves;
  int levels;

  /** With {@link #sparse}, what only an update that ran out of memory may leave behind. */
  long frozen;

  long sparse;

  private final ChunkLimits limits;
  private final Guard guard;

  private ByteTreeShape(ChunkLimits limits, Guard guard) {
    this.limits = limits;
    this.guard = guard;
  }

  static ByteTreeShape of(ByteTree tree) {
    try (Guard guard = tree.enter()) {
      ByteTreeShape shape = new ByteTreeShape(tree.pool.limits(), guard);
      shape.checkSubtree(tree.pool.root(), 0, new ByteKey(), null);
      assertEquals(tree.size(), shape.entries, "entries in the leaves");
      return shape;
    }
  }

  ByteTreeShape assertTidy() {
    assertEquals(0, frozen, "chunks left frozen");
    assertEquals(0, sparse, "leaves left below the minimum");
    return this;
  }

  private void checkSubtree(long link, int depth, ByteKey low, @Nullable ByteKey high) {
    long chunk = Ref.address(guard.protect(depth, link));
    assertEquals(0, Bound.compare(low, 0, chunk, Chunk.low(chunk)), "start of a range");
    if (high == null) {
      assertEquals(Bound.NONE, Chunk.high(chunk), "end of the last range");
    } else {
      assertEquals(0, Bound.compare(high, 0, chunk, Chunk.high(chunk)), "end of a range");
      assertTrue(low.isBefore(high), "a range is empty");
    }
    frozen += Chunk.isFrozen(chunk) ? 1 : 0;
    if (Chunk.isBranch(chunk)) {
      checkBranch(chunk, depth, high);
    } else {
      checkLeaf(chunk, depth, low, high);
    }
  }

  private void checkBranch(long branch, int depth, @Nullable ByteKey high) {
    int count = Branch.count(branch);
    assertTrue((depth == 0 ? 2 : limits.minimum()) <= count && count <= limits.fill());
    for (int child = 0; child < count; child++) {
      ByteKey start = lowerBound(branch, child);
      ByteKey end = child == count - 1 ? high : lowerBound(branch, child + 1);
      assertEquals(child, ByteBranch.childFor(branch, start, false), "child for its least key");
      if (end != null) {
        assertEquals(child, ByteBranch.childFor(branch, end, true), "child for its greatest keys");
      }
      checkSubtree(Branch.link(branch, child), depth + 1, start, end);
    }
  }

  private static ByteKey lowerBound(long branch, int child) {
    ByteKey key = new ByteKey();
    Bound.copy(branch, ByteBranch.lowerBound(branch, child), key);
    return key;
  }

  private void checkLeaf(long leaf, int depth, ByteKey low, @Nullable ByteKey high) {
    long state = Chunk.state(leaf);
    levels = leaves++ == 0 ? depth + 1 : levels;
    assertEquals(levels, depth + 1, "depth of a leaf");
    entries += Leaf.count(state);
    sparse += depth > 0 && Leaf.count(state) < limits.minimum() ? 1 : 0;
    ByteKey key = new ByteKey();
    for (long left = Leaf.live(state); left != 0; left &= left - 1) {
      int index = Long.numberOfTrailingZeros(left);
      long entry = ByteLeaf.entry(leaf, index);
      key.set(ByteLeaf.prefix(leaf), ByteLeaf.prefixLength(leaf));
      key.append(LeafEntry.suffix(entry), LeafEntry.suffixLength(entry));
      assertTrue(!key.isBefore(low) && (high == null || key.isBefore(high)), "a key is misplaced");
      assertEquals(index, ByteLeaf.find(leaf, state, key, ByteLeaf.tagFor(key)), "a key's entry");
    }
  }
}
