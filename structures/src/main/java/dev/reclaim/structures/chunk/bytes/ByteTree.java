package dev.reclaim.structures.chunk.bytes;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;
import dev.reclaim.Memory;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
import dev.reclaim.structures.chunk.shared.ChunkPool;
import dev.reclaim.structures.chunk.shared.Leaf;
import dev.reclaim.structures.chunk.shared.TreePath;
import dev.reclaim.structures.support.AbstractOrderedByteMap;
import dev.reclaim.structures.support.ByteBatch;
import dev.reclaim.structures.support.ByteKey;
import dev.reclaim.structures.support.ByteRange;
import dev.reclaim.structures.support.ByteUpdate;
import dev.reclaim.structures.support.FoundBytes;
import dev.reclaim.structures.support.Outcome;
import dev.reclaim.structures.support.Preload;

/**
 * A lock-free B+tree of byte strings, after Braginsky and Petrank, <i>A Lock-Free B+tree</i>. It is
 * reshaped by {@link TreePath}, like the tree of {@code long}s. Keys and short values lie in the
 * leaves, and a long value in a block of its own. Chunks and values share one budget.
 *
 * <p>An entry never changes, so one read of a leaf's state is a snapshot of its keys and values. An
 * update linearizes at its CAS of that state, or of the link to a leaf that it replaces. A lookup
 * linearizes where it reads the state; or, if the leaf had been replaced by then, just before that.
 *
 * <p>The thread whose CAS swaps a chunk out retires it. Old and new leaves share the blocks of
 * their values, and only the update that removes or replaces an entry retires its block. {@code
 * docs/design/byte-tree.md} has the departures from the paper.
 */
public final class ByteTree extends AbstractOrderedByteMap {
  /** With keys this long, a full leaf is within reach of the 16 bits that place an entry. */
  private static final int MAX_KEY_LENGTH = 4 << 10;

  private static final int MAX_VALUE_LENGTH = 128 << 20;

  /** The reserve has room to replace a path of the largest chunks, and a share of the budget. */
  private static final int RESERVE_BYTES = 4 << 20;

  private static final int RESERVE_SHARE = 16;

  private static final GuardLocal<ByteRebalance> REBALANCE = new GuardLocal<>(ByteRebalance::new);
  private static final GuardLocal<ByteScan> SCAN = new GuardLocal<>(ByteScan::new);

  static {
    Preload.classes(
        Bound.class,
        ByteBranch.class,
        ByteLeaf.class,
        ByteLeafOrder.class,
        ByteRebalance.class,
        ByteScan.class,
        ByteTreePath.class,
        LeafEntry.class,
        NewEntry.class,
        Parts.class,
        Ref.class);
  }

  final ChunkPool pool;
  private final BlockPool blocks;
  private final ByteEditor editor;

  /** Creates an empty tree whose chunks and values take at most {@code budgetBytes}. */
  public ByteTree(Reclaimer reclaimer, long budgetBytes) {
    this(reclaimer, budgetBytes, ChunkLimits.of(ChunkLimits.LARGEST));
  }

  ByteTree(Reclaimer reclaimer, long budgetBytes, ChunkLimits limits) {
    super(MAX_KEY_LENGTH, MAX_VALUE_LENGTH);
    long reserve = RESERVE_BYTES + Math.max(0, budgetBytes) / RESERVE_SHARE;
    blocks = reclaimer.blocks("bytes-bplus-tree", budgetBytes).reserve(reserve).isolated().build();
    try (Guard guard = blocks.enter()) {
      pool = new ChunkPool(blocks, limits, blocks.newRoot(Long.BYTES));
      editor = new ByteEditor(pool, blocks);
      Memory.setVolatile(pool.root(), ByteRebalance.firstLeaf(guard, blocks));
    } catch (RuntimeException | Error e) {
      blocks.close();
      throw e;
    }
  }

  @Override
  protected Guard enter() {
    return blocks.enter();
  }

  @Override
  protected boolean lookup(Guard guard, ByteKey key, FoundBytes found) {
    ByteTreePath path = guard.local(REBALANCE).path;
    long tag = ByteLeaf.tagFor(key);
    while (true) {
      long leaf = path.seek(guard, pool, key);
      int index = ByteLeaf.find(leaf, Chunk.state(leaf), key, tag);
      if (index == Leaf.NONE) {
        return false;
      }
      long entry = ByteLeaf.entry(leaf, index);
      long value = path.protectValue(guard, index, entry);
      if (value != Ref.NULL) {
        return found.set(value, LeafEntry.valueLength(entry));
      }
    }
  }

  @Override
  protected Outcome update(Guard guard, ByteUpdate update) {
    return editor.apply(guard, guard.local(REBALANCE), update);
  }

  @Override
  protected boolean collect(Guard guard, ByteRange range, ByteBatch batch) {
    ByteScan scan = guard.local(SCAN);
    return range.descending()
        ? scan.descend(guard, pool, range, batch)
        : scan.ascend(guard, pool, range, batch);
  }

  @Override
  public void close() {
    blocks.close(() -> TreePath.forEachChunk(pool.root(), this::free));
  }

  private void free(long chunk) {
    long live = Chunk.isBranch(chunk) ? 0 : Leaf.live(Chunk.state(chunk));
    for (; live != 0; live &= live - 1) {
      long block = LeafEntry.block(ByteLeaf.entry(chunk, Long.numberOfTrailingZeros(live)));
      if (block != Ref.NULL) {
        blocks.free(block);
      }
    }
    blocks.free(chunk);
  }
}
