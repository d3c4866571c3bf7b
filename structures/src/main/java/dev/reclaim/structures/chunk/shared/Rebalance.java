package dev.reclaim.structures.chunk.shared;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Ref;
import dev.reclaim.structures.support.Padded;
import dev.reclaim.structures.support.Preload;
import org.agrona.collections.LongArrayList;

/**
 * One thread's attempt to replace some chunks, after Braginsky and Petrank, <i>Locality-Conscious
 * Lock-Free Linked Lists</i>. Subclasses hold the entries meanwhile, and know the chunks' format.
 *
 * <p>An attempt {@linkplain #freeze freezes} a chunk, {@linkplain #load loads} its entries, may
 * {@linkplain #join join} a neighbour's to them, and {@linkplain #build builds} one or two fresh
 * chunks. That gives a copy, a split, a merge or a borrow. It repeats this for any other chunk that
 * has to go with them, and then {@linkplain #commit commits} all of it with one CAS on an open
 * link.
 *
 * <p>The entries of a frozen chunk never change again, but it stays readable and belongs to no
 * thread. Threads that find it in their way each build a replacement of their own. The one whose
 * CAS succeeds retires the old chunks, and the others discard their work. A loser may have frozen
 * chunks that the winner did not need, and {@linkplain #thawAll thaws} them by replacing each with
 * a copy.
 *
 * <p>The paper has helpers agree on one replacement and link it in several steps. Here the map is
 * well formed at every instant, so a thread may stop or throw at any step. {@code
 * docs/design/chunks.md} has the argument and the other departures.
 *
 * @param <P> the kind of path along which chunks are replaced
 */
public abstract class Rebalance<P extends ChunkPath> extends Padded {
  static {
    Preload.classes(Chunk.class, ChunkLink.class, Leaf.class, Branch.class);
  }

  /** The path of this thread's last search. */
  public final P path;

  /** The old chunks, which a commit retires. */
  private final LongArrayList replaced = new LongArrayList();

  /** The new chunks, which a commit publishes. */
  private final LongArrayList fresh = new LongArrayList();

  /** Chunks that were allocated but are not part of the replacement, or not yet. */
  private final LongArrayList unused = new LongArrayList();

  /**
   * The chunks that this thread began to freeze and has not seen replaced. They are not protected,
   * so an address serves only to recognise a chunk once a search has found it again.
   */
  private final LongArrayList frozen = new LongArrayList();

  /** How many of the frozen chunks are left over from earlier attempts. */
  private int frozenBefore;

  private boolean mayGrow;
  private boolean published;
  private boolean branch;
  private boolean joined;
  private long left;
  private long right;

  /** Creates the object with which one guard makes all its attempts. */
  protected Rebalance(P path) {
    this.path = path;
  }

  /** Returns the number of loaded entries. */
  public abstract int size();

  /** Drops the loaded entries, and loads the range and entries of a chunk in this state. */
  protected abstract void loadEntries(long chunk, long state);

  /** Adds the range and entries of a frozen chunk that adjoins the loaded range. */
  protected abstract void addEntries(long chunk, long state);

  /** Takes a chunk of this size from the pool. Unless {@link #mayGrow}, it may use the reserve. */
  protected abstract long allocate(Guard guard, ChunkPool pool, int bytes);

  /** Returns a fresh chunk with the loaded entries from {@code from} to before {@code to}. */
  protected abstract long write(Guard guard, ChunkPool pool, int from, int to);

  /** Puts two fresh chunks, or only the lower, in the place of some of the loaded children. */
  protected abstract void substitute(int firstChild, int children, long lower, long higherOrNull);

  /** Drops the loaded entries, and keeps their range. */
  protected abstract void clearEntries();

  /** Returns one of the loaded children of a branch. */
  protected abstract long child(int index);

  /** Tells whether the loaded range starts at the least of all keys. */
  protected abstract boolean isFirst();

  /** Tells whether the loaded range reaches to the greatest of all keys. */
  protected abstract boolean isLast();

  /** Keeps, under this index, a key in the range of a protected chunk. */
  protected abstract void rememberKey(int index, long chunk);

  /** Moves the path to the leaf for a key that was remembered. */
  protected abstract void seekRemembered(Guard guard, ChunkPool pool, int index);

  /**
   * Starts an attempt, which must be {@linkplain #end ended} in a {@code finally}.
   *
   * @param mayGrow false if it must not add to the map's memory, and so may use the reserve
   */
  public void begin(boolean mayGrow) {
    this.mayGrow = mayGrow;
    replaced.clear();
    fresh.clear();
    unused.clear();
    published = false;
    frozenBefore = frozen.size();
  }

  /** Freezes a chunk, or finishes freezing it. */
  public final void freeze(long chunk) {
    noteFrozen(chunk);
    if (!(Chunk.isBranch(chunk) ? Branch.freeze(chunk) : Leaf.freeze(chunk))) {
      removeLast(frozen);
    }
  }

  /** Freezes a leaf if it still has this state; returns false if an update got in first. */
  public final boolean freezeIfUnchanged(long leaf, long state) {
    if (!Leaf.isFrozen(state)) {
      noteFrozen(leaf);
      if (Leaf.compareAndSetState(leaf, state, Leaf.frozen(state))) {
        return true;
      }
      removeLast(frozen);
    }
    return Chunk.state(leaf) == Leaf.frozen(state);
  }

  /** Records a chunk for {@link #thawAll}. That may need heap, so it comes before the freezing. */
  private void noteFrozen(long chunk) {
    rememberKey(frozen.size(), chunk);
    frozen.addLong(chunk);
  }

  /** Starts on the replacement of a frozen chunk. */
  public final void load(long chunk) {
    load(chunk, Chunk.state(chunk));
  }

  /** Starts on the replacement of a chunk that must be frozen in this state before the commit. */
  public final void load(long chunk, long state) {
    branch = Chunk.isBranch(chunk);
    joined = false;
    left = Ref.NULL;
    replaced.addLong(chunk);
    loadEntries(chunk, state);
  }

  /** Tells whether the loaded entries are too few, and should be joined with a neighbour's. */
  public boolean needsJoin(ChunkLimits limits) {
    return size() < limits.minimum();
  }

  /** Freezes a neighbour of the loaded chunk, which is not yet built, and adds its entries. */
  public final void join(long partner) {
    freeze(partner);
    joined = true;
    replaced.addLong(partner);
    addEntries(partner, Chunk.state(partner));
  }

  /**
   * Writes the loaded entries to a fresh chunk, {@link #left}, or divides them between that and
   * {@link #right}. Does nothing if that has been done.
   */
  public void build(Guard guard, ChunkPool pool) {
    if (left == Ref.NULL) {
      int size = size();
      int cut = divides(size, pool.limits()) ? cut(size, pool.limits()) : size;
      left = write(guard, pool, 0, cut);
      right = cut < size ? write(guard, pool, cut, size) : Ref.NULL;
    }
  }

  /** Tells whether this many entries would be built into two chunks. */
  protected final boolean divides(int entries, ChunkLimits limits) {
    return entries > limits.fill() && (mayGrow || joined);
  }

  /**
   * Returns how many entries go to the lower of two chunks. A split at either end of the map leaves
   * the outer chunk nearly empty, since keys that arrive in order will fill that one alone.
   */
  private int cut(int entries, ChunkLimits limits) {
    int half = entries / 2;
    if (joined || isFirst() == isLast()) {
      return half;
    }
    return isFirst() ? limits.minimum() : 2 * half - limits.minimum();
  }

  /** Returns the only chunk just built, or the lower of the two. */
  public final long left() {
    return left;
  }

  /** Returns the higher of two chunks just built, or {@link Ref#NULL} if there is only one. */
  public final long right() {
    return right;
  }

  /** Loads a frozen parent, with the chunks just built in place of those that they replace. */
  final void loadParent(long parent, int firstChild) {
    int children = joined ? 2 : 1;
    long lower = left;
    load(parent);
    substitute(firstChild, children, lower, right);
  }

  /** Loads a parent that has the two chunks just built as its only children. */
  protected void loadNewRoot() {
    branch = true;
    clearEntries();
    substitute(0, 0, left, right);
    left = Ref.NULL;
  }

  /**
   * Swings an open link from the first of the old chunks to the first of the new, and retires all
   * the old ones. If the link has changed or frozen, returns false and leaves the attempt as it is.
   */
  public boolean commit(Guard guard, ChunkPool pool, long link, long old, long replacement) {
    // Set before the CAS, since an Error may strike just after it, and end() must then not discard
    // chunks that are in the map. An Error just before the CAS merely leaks them.
    published = true;
    // Publishes the plain writes to the fresh chunks; pairs with the load in Guard.protect.
    if (!Memory.compareAndSet(link, old, replacement)) {
      published = false;
      return false;
    }
    forgetFrozenFrom(frozenBefore);
    for (int i = 0; i < replaced.size(); i++) {
      guard.retire(pool.nodes(), replaced.getLong(i));
    }
    return true;
  }

  /** Tells whether the last attempt has committed, or may have before an error cut it short. */
  public final boolean isPublished() {
    return published;
  }

  /** Ends an attempt, however it went: discards whatever it allocated and did not commit. */
  public final void end(Guard guard, ChunkPool pool) {
    while (!published && !fresh.isEmpty()) {
      guard.discard(pool.nodes(), removeLast(fresh));
    }
    while (!unused.isEmpty()) {
      guard.discard(pool.nodes(), removeLast(unused));
    }
  }

  /**
   * Replaces what this thread's failed attempts froze and no other thread needed. Call it once the
   * update is over: threads that thawed between attempts could undo each other's work for ever.
   */
  public final void thawAll(Guard guard, ChunkPool pool) {
    try {
      while (!frozen.isEmpty()) {
        int last = frozen.size() - 1;
        seekRemembered(guard, pool, last);
        if (thaw(guard, pool, frozen.getLong(last))) {
          forgetFrozenFrom(last);
        }
      }
    } catch (PoolExhaustedException | OutOfMemoryError ignored) {
      // The update must report its own result. The next one to need such a chunk replaces it.
    } finally {
      frozen.clear();
    }
  }

  /**
   * Tries to replace a frozen chunk by a copy. The path must lead to a key in the chunk's range.
   *
   * @return true if the chunk has left the map, by this call or earlier
   */
  public boolean thaw(Guard guard, ChunkPool pool, long chunk) {
    if (!path.contains(chunk) || !Chunk.isFrozen(chunk)) {
      return true; // If it is not frozen, it is another chunk at the same address.
    }
    begin(/* mayGrow= */ false);
    try {
      freeze(chunk);
      load(chunk);
      return path.replace(guard, pool, this, chunk);
    } finally {
      end(guard, pool);
    }
  }

  /** Tells whether the attempt may add to the map's memory, and so must leave the reserve alone. */
  protected final boolean mayGrow() {
    return mayGrow;
  }

  /** Tells whether the loaded entries are a branch's. */
  protected final boolean isBranch() {
    return branch;
  }

  /** Tells whether the loaded entries come from two chunks. */
  protected final boolean isJoined() {
    return joined;
  }

  /** Returns the number of allocated chunks that {@link #useChunk} can still hand out. */
  protected final int unusedChunks() {
    return unused.size();
  }

  /** Allocates a chunk, which {@link #end} discards unless it is {@linkplain #useChunk used}. */
  protected final long allocateChunk(Guard guard, ChunkPool pool, int bytes) {
    unused.ensureCapacity(unused.size() + 1); // First, so that a full heap cannot lose the chunk.
    long chunk = allocate(guard, pool, bytes);
    unused.addLong(chunk);
    return chunk;
  }

  /** Makes the last unused chunk part of the replacement, and returns it. */
  protected final long useChunk() {
    fresh.ensureCapacity(fresh.size() + 1);
    long chunk = removeLast(unused);
    fresh.addLong(chunk);
    return chunk;
  }

  private void forgetFrozenFrom(int index) {
    while (frozen.size() > index) {
      removeLast(frozen);
    }
  }

  private static long removeLast(LongArrayList list) {
    return list.fastUnorderedRemove(list.size() - 1);
  }
}
