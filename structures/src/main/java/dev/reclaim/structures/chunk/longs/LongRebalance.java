package dev.reclaim.structures.chunk.longs;

import dev.reclaim.Guard;
import dev.reclaim.Ref;
import dev.reclaim.structures.chunk.shared.Branch;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.ChunkLink;
import dev.reclaim.structures.chunk.shared.ChunkPool;
import dev.reclaim.structures.chunk.shared.Rebalance;
import java.util.Arrays;

/**
 * Rebalances chunks of {@code long} keys, which all have one size. Each guard has one of these, and
 * it also holds the scratch space of that guard's scans and batched lookups.
 */
class LongRebalance extends Rebalance<LongPath> {
  /** Passed as the size of a chunk, and ignored: the pool has only one size. */
  private static final int ANY_SIZE = 0;

  /** The contents of the chunk or chunks to be built next. */
  final SortedEntries entries = new SortedEntries();

  /** Sorts a leaf for a rebalance or for a scan. A guard does only one of them at a time. */
  final LongLeafOrder order = new LongLeafOrder();

  /** The chunk that each lookup of a batch has reached. */
  final long[] descents = new long[LongTree.DESCENTS];

  private long[] rememberedKeys = new long[16];

  /** The range of keys that the loaded entries answer for, both ends included. */
  private long low;

  private long high;

  LongRebalance(LongPath path) {
    super(path);
  }

  /** Allocates for this many entries, so that a full pool shows before anything is frozen. */
  final void allocateAhead(Guard guard, ChunkPool pool, int count) {
    while (unusedChunks() < (divides(count, pool.limits()) ? 2 : 1)) {
      allocateChunk(guard, pool, ANY_SIZE);
    }
  }

  @Override
  protected final long allocate(Guard guard, ChunkPool pool, int bytes) {
    return mayGrow() ? guard.allocate(pool.nodes()) : guard.allocateFromReserve(pool.nodes());
  }

  @Override
  public final int size() {
    return entries.size();
  }

  @Override
  protected final void clearEntries() {
    entries.clear();
  }

  @Override
  protected final void loadEntries(long chunk, long state) {
    entries.clear();
    low = Chunk.low(chunk);
    high = Chunk.high(chunk);
    insertEntries(0, chunk, state);
  }

  @Override
  protected final void addEntries(long chunk, long state) {
    insertEntries(Chunk.low(chunk) < low ? 0 : size(), chunk, state);
    low = Math.min(low, Chunk.low(chunk));
    high = Math.max(high, Chunk.high(chunk));
  }

  private void insertEntries(int index, long chunk, long state) {
    if (isBranch()) {
      int count = Branch.count(chunk);
      entries.splice(index, 0, count);
      for (int child = 0; child < count; child++) {
        long target = ChunkLink.target(Branch.link(chunk, child));
        entries.set(index + child, Branch.key(chunk, child), target);
      }
    } else {
      order.load(chunk, state);
      int count = order.size();
      entries.splice(index, 0, count);
      for (int rank = 0; rank < count; rank++) {
        int entry = order.entry(rank);
        entries.set(index + rank, LongLeaf.key(chunk, entry), LongLeaf.value(chunk, state, entry));
      }
    }
  }

  @Override
  protected final long write(Guard guard, ChunkPool pool, int from, int to) {
    if (unusedChunks() == 0) {
      allocateChunk(guard, pool, ANY_SIZE);
    }
    long chunk = useChunk();
    long chunkLow = from == 0 ? low : entries.keys[from - 1] + 1;
    long chunkHigh = to == size() ? high : entries.keys[to - 1];
    if (isBranch()) {
      Branch.build(chunk, chunkLow, chunkHigh, entries.keys, entries.values, from, to);
    } else {
      LongLeaf.build(chunk, chunkLow, chunkHigh, entries, from, to);
    }
    return chunk;
  }

  @Override
  protected final void substitute(int firstChild, int children, long lower, long higherOrNull) {
    entries.splice(firstChild, children, higherOrNull == Ref.NULL ? 1 : 2);
    entries.set(firstChild, Chunk.high(lower), lower);
    if (higherOrNull != Ref.NULL) {
      entries.set(firstChild + 1, Chunk.high(higherOrNull), higherOrNull);
    }
  }

  @Override
  protected long child(int index) {
    return entries.values[index];
  }

  @Override
  protected final boolean isFirst() {
    return low == Long.MIN_VALUE;
  }

  @Override
  protected final boolean isLast() {
    return high == Long.MAX_VALUE;
  }

  @Override
  protected final void rememberKey(int index, long chunk) {
    if (index == rememberedKeys.length) {
      rememberedKeys = Arrays.copyOf(rememberedKeys, 2 * index);
    }
    rememberedKeys[index] = Chunk.low(chunk);
  }

  @Override
  protected final void seekRemembered(Guard guard, ChunkPool pool, int index) {
    path.seek(guard, pool, rememberedKeys[index]);
  }
}
