package dev.reclaim.structures.chunk;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.Ref;
import org.agrona.collections.LongArrayList;

/**
 * One thread's attempt to replace some chunks: the mechanism that the list and the tree share.
 *
 * <p>An attempt {@linkplain #load loads} a frozen chunk, may {@linkplain #join join} a neighbour to
 * it, and {@linkplain #build builds} one or two fresh chunks from their entries. That gives a copy,
 * a split, a merge or a borrow. It repeats this for any other chunk that has to go with them, and
 * then {@linkplain #commit commits} all of it with one CAS on an open link.
 *
 * <p>Nothing here is shared. Threads that meet the same frozen chunk each build a replacement of
 * their own. The one whose CAS succeeds retires the old chunks, and the others discard their work.
 */
final class Rebalance {
  private static final Change[] CHANGES = Change.values();

  /** The contents of the chunk or chunks to be built next. */
  final Entries entries = new Entries();

  /** The chunks that this thread began to freeze and has not seen replaced. */
  final FrozenChunks frozen = new FrozenChunks();

  private final LongArrayList replaced = new LongArrayList();
  private final LongArrayList fresh = new LongArrayList();
  private int freshUsed;
  private int frozenBefore;
  private int changes;
  private boolean mayGrow;
  private boolean published;

  private boolean branch;
  private boolean joined;
  private long low;
  private long high;

  private long left;
  private long right;
  private long leftHigh;

  /**
   * Starts an attempt.
   *
   * @param mayGrow false if it must not add to the number of chunks, and so may use the reserve
   */
  void begin(boolean mayGrow) {
    this.mayGrow = mayGrow;
    replaced.clear();
    fresh.clear();
    freshUsed = 0;
    published = false;
    frozenBefore = frozen.size();
    changes = 0;
  }

  /** Freezes a leaf if it still has this state; returns false if an update got in first. */
  boolean freezeLeaf(long leaf, long state) {
    if (!Leaf.isFrozen(state) && Leaf.compareAndSetState(leaf, state, Leaf.frozen(state))) {
      frozen.push(leaf);
      return true;
    }
    return Chunk.state(leaf) == Leaf.frozen(state);
  }

  /** Freezes a chunk, or finishes freezing it. */
  void freeze(long chunk) {
    if (Chunk.isBranch(chunk) ? Branch.freeze(chunk) : !Leaf.isFrozen(Leaf.freeze(chunk))) {
      frozen.push(chunk);
    }
  }

  /** Starts on the replacement of a frozen chunk. */
  void load(long chunk) {
    load(chunk, Chunk.state(chunk));
  }

  /** Starts on the replacement of a chunk that must be frozen in this state before the commit. */
  void load(long chunk, long state) {
    entries.clear();
    branch = Chunk.isBranch(chunk);
    joined = false;
    low = Long.MAX_VALUE;
    high = Long.MIN_VALUE;
    absorb(chunk, state);
  }

  boolean isSparse(Limits limits) {
    return entries.size() < limits.minimum();
  }

  /** Freezes a neighbour of the loaded chunk and adds its entries. */
  void join(long partner) {
    freeze(partner);
    joined = true;
    absorb(partner, Chunk.state(partner));
  }

  /** Allocates what {@link #build} will need, so that a full pool shows before anything freezes. */
  void allocateAhead(Guard guard, ChunkPool pool) {
    while (fresh.size() < freshUsed + (divides(pool.limits) ? 2 : 1)) {
      fresh.addLong(mayGrow ? guard.allocate(pool.nodes) : guard.allocateFromReserve(pool.nodes));
    }
  }

  /**
   * Writes the entries to a fresh chunk, {@link #left}, or divides them between that and another.
   */
  void build(Guard guard, ChunkPool pool) {
    allocateAhead(guard, pool);
    int size = entries.size();
    boolean divides = divides(pool.limits);
    int cut = divides ? cut(pool.limits) : size;
    leftHigh = divides ? entries.key(cut - 1) : high;
    left = write(low, leftHigh, 0, cut);
    right = divides ? write(leftHigh + 1, high, cut, size) : Ref.NULL;
    note(Change.of(branch, joined, divides));
  }

  /** Returns the only chunk just built, or the lower of the two. */
  long left() {
    return left;
  }

  /** Returns the higher of two chunks just built, or {@link Ref#NULL} if there is only one. */
  long right() {
    return right;
  }

  /** Loads a frozen parent, with the chunks just built in place of those that they replace. */
  void loadParent(long parent, int firstChild) {
    int children = joined ? 2 : 1;
    long rightHigh = high;
    load(parent);
    entries.remove(firstChild, children);
    addBuilt(rightHigh);
  }

  /** Loads a parent that has the two chunks just built as its only children. */
  void loadNewRoot() {
    entries.clear();
    branch = true;
    addBuilt(high);
  }

  @SuppressWarnings("EnumOrdinal") // An EnumSet would allocate an iterator in each commit.
  void note(Change change) {
    changes |= 1 << change.ordinal();
  }

  /**
   * Swings an open link from the first of the old chunks to the first of the new, and retires all
   * the old ones. If the link has changed or frozen, returns false and leaves the attempt as it is.
   */
  boolean commit(Guard guard, ChunkPool pool, long link, long old, long replacement) {
    // Publishes the plain writes to the fresh chunks; pairs with the load in Guard.protect.
    // The chunks are let go first: an Error may follow a CAS that has taken effect.
    published = true;
    if (!Memory.compareAndSet(link, old, replacement)) {
      published = false;
      return false;
    }
    freshUsed = 0;
    frozen.truncate(frozenBefore);
    for (int i = 0; i < replaced.size(); i++) {
      guard.retire(pool.nodes, replaced.getLong(i));
    }
    for (; changes != 0; changes &= changes - 1) {
      pool.tally(CHANGES[Integer.numberOfTrailingZeros(changes)]).increment();
    }
    return true;
  }

  /** Ends an attempt, however it went: discards whatever it built and did not commit. */
  void end(Guard guard, ChunkPool pool) {
    freshUsed = 0;
    while (!published && !fresh.isEmpty()) {
      guard.discard(pool.nodes, fresh.removeAt(fresh.size() - 1));
    }
  }

  private boolean divides(Limits limits) {
    return entries.size() > limits.fill() && (mayGrow || joined);
  }

  /**
   * Returns how many entries go to the lower of two chunks. A split at either end of the map leaves
   * the outer chunk nearly empty, since keys that arrive in order will fill that one alone.
   */
  private int cut(Limits limits) {
    int half = entries.size() / 2;
    boolean first = low == Long.MIN_VALUE;
    boolean last = high == Long.MAX_VALUE;
    if (joined || first == last) {
      return half;
    }
    return first ? limits.minimum() : 2 * half - limits.minimum();
  }

  private void absorb(long chunk, long state) {
    if (branch) {
      entries.addBranch(chunk);
    } else {
      entries.addLeaf(chunk, state);
    }
    low = Math.min(low, Chunk.low(chunk));
    high = Math.max(high, Chunk.high(chunk));
    replaced.addLong(chunk);
  }

  private long write(long chunkLow, long chunkHigh, int from, int to) {
    long chunk = fresh.getLong(freshUsed++);
    if (branch) {
      Branch.build(chunk, chunkLow, chunkHigh, entries, from, to);
    } else {
      Leaf.build(chunk, chunkLow, chunkHigh, entries, from, to);
    }
    return chunk;
  }

  private void addBuilt(long rightHigh) {
    entries.add(leftHigh, left);
    if (right != Ref.NULL) {
      entries.add(rightHigh, right);
    }
  }
}
