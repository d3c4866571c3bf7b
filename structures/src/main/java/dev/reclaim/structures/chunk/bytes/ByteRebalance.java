package dev.reclaim.structures.chunk.bytes;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.Ref;
import dev.reclaim.structures.chunk.shared.Branch;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
import dev.reclaim.structures.chunk.shared.ChunkPool;
import dev.reclaim.structures.chunk.shared.Leaf;
import dev.reclaim.structures.chunk.shared.Rebalance;
import dev.reclaim.structures.support.ByteKey;
import java.util.ArrayList;
import java.util.List;

/**
 * Rebalances chunks of bytes. They split and join by their number of entries, and each gets a block
 * of the size that its contents call for.
 *
 * <p>Even a join can take more bytes than it frees, because a wider range may have a shorter
 * prefix. So an attempt uses the pool's reserve only for as many bytes as it is replacing.
 */
final class ByteRebalance extends Rebalance<ByteTreePath> {
  /**
   * A leaf that may grow gets room for one more entry for each so many that it has, and rounding
   * adds about as much again. More room would mean fewer copies, but more bytes for each entry.
   */
  private static final int ENTRIES_PER_SPARE = 12;

  private static final int LEAST_SPARE_ENTRIES = 2;

  /** Chunks come in eight sizes for each doubling, so that a freed block soon serves again. */
  private static final int SIZE_STEP_BITS = 3;

  final NewEntry newEntry = new NewEntry();

  private final ByteLeafOrder order = new ByteLeafOrder();
  private final Parts parts = new Parts();
  private final ChunkRange loadedRange = new ChunkRange();
  private final ChunkRange builtRange = new ChunkRange();
  private final ByteKey lastOfLower = new ByteKey();
  private final ByteKey separator = new ByteKey();
  private final long[] heads = new long[Branch.MAX_CHILDREN];
  private final long[] links = new long[Branch.MAX_CHILDREN];
  private final List<ByteKey> rememberedKeys = new ArrayList<>();

  /** The bytes in the chunks that this attempt replaces, less those that it has allocated. */
  private long credit;

  private boolean joinsLeaves;

  ByteRebalance() {
    super(new ByteTreePath());
  }

  /** Returns a fresh leaf with no entries, for all keys. */
  static long firstLeaf(Guard guard, BlockPool blocks) {
    ChunkRange all = new ChunkRange();
    int start = ByteLeaf.heapStart(all);
    int length = roundUp(start);
    long leaf = guard.allocateFromReserve(blocks, length);
    ByteLeaf.initialize(leaf, length, all, 0, start);
    return leaf;
  }

  @Override
  public void begin(boolean mayGrow) {
    super.begin(mayGrow);
    credit = 0;
    joinsLeaves = false;
  }

  /** Starts an attempt that joins a leaf with too few entries, which others merely copy. */
  void beginShrinking() {
    begin(/* mayGrow= */ false);
    joinsLeaves = true;
  }

  @Override
  public boolean needsJoin(ChunkLimits limits) {
    return (joinsLeaves || isBranch()) && super.needsJoin(limits);
  }

  /** Changes the leaf just loaded: drops the new entry's key if it is present, and may add it. */
  void edit(long leaf, boolean present, boolean adds) {
    int rank = order.countBelow(leaf, newEntry.key());
    parts.splice(rank, present ? 1 : 0, adds ? 1 : 0);
    if (adds) {
      parts.set(rank, Ref.NULL, Parts.NEW);
    }
  }

  @Override
  public int size() {
    return parts.size();
  }

  @Override
  protected void clearEntries() {
    parts.clear();
  }

  @Override
  protected void loadEntries(long chunk, long state) {
    parts.clear();
    loadedRange.set(chunk);
    insertParts(0, chunk, state);
  }

  @Override
  protected void addEntries(long chunk, long state) {
    insertParts(loadedRange.extendOver(chunk) ? 0 : size(), chunk, state);
  }

  private void insertParts(int first, long chunk, long state) {
    credit += isBranch() ? ByteBranch.length(chunk) : ByteLeaf.length(chunk);
    if (!isBranch()) {
      ByteLeaf.prefetchEntries(chunk, state);
      order.load(chunk, state);
    }
    int count = isBranch() ? Branch.count(chunk) : order.size();
    parts.splice(first, 0, count);
    for (int rank = 0; rank < count; rank++) {
      parts.set(first + rank, chunk, isBranch() ? rank : order.entry(rank));
    }
  }

  @Override
  protected long allocate(Guard guard, ChunkPool pool, int bytes) {
    BlockPool blocks = (BlockPool) pool.nodes();
    credit -= bytes;
    return mayGrow() || credit < 0
        ? guard.allocate(blocks, bytes)
        : guard.allocateFromReserve(blocks, bytes);
  }

  @Override
  protected long write(Guard guard, ChunkPool pool, int from, int to) {
    builtRange.set(loadedRange);
    if (to < size()) {
      builtRange.endBefore(separatorBefore(to));
    }
    if (from > 0) {
      builtRange.startAt(separatorBefore(from));
    }
    return isBranch() ? writeBranch(guard, pool, from, to) : writeLeaf(guard, pool, from, to);
  }

  /** Returns the bound below a part. Between two entries, that is the shortest that parts them. */
  private ByteKey separatorBefore(int rank) {
    if (isBranch()) {
      Bound.copy(parts.chunk(rank), parts.lowerBound(rank), separator);
    } else {
      copyKey(rank - 1, lastOfLower);
      copyKey(rank, separator);
      separator.truncate(separator.sharedLength(lastOfLower) + 1);
    }
    return separator;
  }

  private void copyKey(int rank, ByteKey target) {
    if (parts.isNew(rank)) {
      target.set(newEntry.key().array(), 0, newEntry.key().length());
    } else {
      long leaf = parts.chunk(rank);
      long entry = parts.entry(rank);
      target.set(ByteLeaf.prefix(leaf), ByteLeaf.prefixLength(leaf));
      target.append(LeafEntry.suffix(entry), LeafEntry.suffixLength(entry));
    }
  }

  private long writeBranch(Guard guard, ChunkPool pool, int from, int to) {
    // A search prefetches as much as the longest branch has of entries.
    int least = Branch.bytes(pool.limits().fill());
    int length = roundUp(Math.max(least, ByteBranch.bytes(builtRange, parts, from, to)));
    allocateChunk(guard, pool, length);
    long branch = useChunk();
    ByteBranch.initialize(branch, length);
    ByteBranch.build(branch, builtRange, parts, from, to, heads, links);
    return branch;
  }

  private long writeLeaf(Guard guard, ChunkPool pool, int from, int to) {
    int prefixLength = builtRange.prefixLength();
    int start = ByteLeaf.heapStart(builtRange);
    int end = start;
    for (int rank = from; rank < to; rank++) {
      end += entryBytes(rank, prefixLength);
    }
    int length = roundUp(end + spareBytes(to - from, end - start, pool.limits()));
    allocateChunk(guard, pool, length);
    long leaf = useChunk();
    ByteLeaf.initialize(leaf, length, builtRange, to - from, end);
    for (int rank = from, offset = start; rank < to; rank++) {
      long tag =
          parts.isNew(rank) ? newEntry.tag() : Leaf.tag(parts.chunk(rank), parts.index(rank));
      ByteLeaf.list(leaf, rank - from, offset, tag);
      offset += writeEntry(rank, leaf + offset, prefixLength);
    }
    return leaf;
  }

  private int entryBytes(int rank, int prefixLength) {
    if (parts.isNew(rank)) {
      return newEntry.bytes(prefixLength);
    }
    long entry = parts.entry(rank);
    int keyLength = ByteLeaf.prefixLength(parts.chunk(rank)) + LeafEntry.suffixLength(entry);
    return LeafEntry.bytes(keyLength - prefixLength, LeafEntry.valueLength(entry));
  }

  /** Writes a part into a fresh leaf, and returns its size there. */
  private int writeEntry(int rank, long target, int prefixLength) {
    if (parts.isNew(rank)) {
      newEntry.write(target, prefixLength);
      return newEntry.bytes(prefixLength);
    }
    long leaf = parts.chunk(rank);
    int oldPrefixLength = ByteLeaf.prefixLength(leaf);
    long prefixEnd = ByteLeaf.prefix(leaf) + oldPrefixLength;
    return LeafEntry.copy(parts.entry(rank), prefixEnd, oldPrefixLength - prefixLength, target);
  }

  /** Returns the room for later entries, in a leaf that is built with these. */
  private int spareBytes(int count, int bytes, ChunkLimits limits) {
    if (!mayGrow()) {
      return 0;
    }
    int wanted = Math.max(LEAST_SPARE_ENTRIES, count / ENTRIES_PER_SPARE);
    return Math.min(wanted, limits.capacity() - count) * bytes / count;
  }

  private static int roundUp(int bytes) {
    int step = Integer.highestOneBit(bytes) >> SIZE_STEP_BITS;
    return (bytes + step - 1) & -step;
  }

  @Override
  protected void substitute(int firstChild, int children, long lower, long higherOrNull) {
    parts.splice(firstChild, children, higherOrNull == Ref.NULL ? 1 : 2);
    parts.set(firstChild, lower, Parts.NEW);
    if (higherOrNull != Ref.NULL) {
      parts.set(firstChild + 1, higherOrNull, Parts.NEW);
    }
  }

  @Override
  protected long child(int index) {
    return parts.child(index);
  }

  @Override
  protected boolean isFirst() {
    return loadedRange.isFirst();
  }

  @Override
  protected boolean isLast() {
    return loadedRange.isLast();
  }

  @Override
  protected void rememberKey(int index, long chunk) {
    if (index == rememberedKeys.size()) {
      rememberedKeys.add(new ByteKey());
    }
    Bound.copy(chunk, Chunk.low(chunk), rememberedKeys.get(index));
  }

  @Override
  protected void seekRemembered(Guard guard, ChunkPool pool, int index) {
    path.seek(guard, pool, rememberedKeys.get(index));
  }
}
