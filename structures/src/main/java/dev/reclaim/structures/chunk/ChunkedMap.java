package dev.reclaim.structures.chunk;

import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.structures.support.AbstractOrderedLongMap;
import dev.reclaim.structures.support.Batch;
import dev.reclaim.structures.support.Found;
import dev.reclaim.structures.support.Outcome;
import dev.reclaim.structures.support.Update;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free ordered map whose entries lie in {@linkplain Leaf leaves}, after Braginsky and
 * Petrank, <i>Locality-Conscious Lock-Free Linked Lists</i>. Subclasses say how leaves are linked.
 *
 * <p>The ranges of the leaves partition the keys. An update changes its leaf in place, with one CAS
 * of the state, unless the leaf is full, at its minimum or frozen. Then the update freezes the leaf
 * and builds a replacement that already includes it, which a {@link Rebalance} swaps in with one
 * CAS of a link. A frozen chunk never changes again, but stays readable and belongs to no thread:
 * whoever finds one in the way replaces it.
 *
 * <p>An update linearizes at one of those two CASes. A lookup, or an update that changes nothing,
 * linearizes when it reads the state; or, if the leaf had been replaced by then, just before that.
 * The thread whose CAS swaps a chunk out retires it.
 *
 * <p>The paper has helpers agree on one replacement and link it in several steps. Here they race
 * with whole replacements, so the map is well formed at every instant; {@code
 * docs/design/chunks.md} has the argument and the other departures.
 */
abstract class ChunkedMap extends AbstractOrderedLongMap {
  private static final GuardLocal<Rebalance> REBALANCE = new GuardLocal<>(Rebalance::new);

  /** What a scan expects of a leaf of the largest size. */
  private static final int USUAL_ENTRIES = 32;

  final ChunkPool pool;

  /** The link to the root of the tree, or to the head of the list. */
  final long root;

  /** Whether chunks are as long as {@link Leaf#prefetch} and {@link Branch#prefetch} assume. */
  final boolean prefetches;

  private final NodePool nodes;

  ChunkedMap(ChunkPool pool) {
    this.pool = pool;
    this.nodes = pool.nodes;
    this.prefetches = pool.limits.isLargest();
    this.root = pool.newRoot();
  }

  /** Protects the leaf for a key, which was in the map at some moment during the call. */
  abstract long findLeaf(Guard guard, long key);

  /** Like {@link #findLeaf}, and keeps the path for the four methods below. */
  abstract long seek(Guard guard, long key);

  /** Moves the path on from its leaf to the one for {@code key}, the first key after its range. */
  abstract long advance(Guard guard, long key);

  /** Starts to load some leaves after the path's, as far as the key, if that takes no search. */
  void prefetchAhead(Guard guard, long key, int leaves) {}

  /** Tells whether the chunk is on the path, and so protected and fit for {@link #replace}. */
  abstract boolean isOnPath(Guard guard, long chunk);

  /**
   * Tries to replace a frozen chunk of the path by the entries that the rebalance has loaded.
   * Returns false only if, since the path was sought, a replacement has been committed or the
   * path's last open link has frozen.
   */
  abstract boolean replace(Guard guard, Rebalance rebalance, long chunk);

  /** Tells whether the leaf is the one that need not hold the minimum. */
  abstract boolean mayBeSparse(long leaf);

  /** Frees every chunk, in a teardown. */
  abstract void freeChunks();

  @Override
  protected final NodePool pool() {
    return nodes;
  }

  @Override
  public final void close() {
    nodes.close(this::freeChunks);
  }

  @Override
  protected final boolean lookup(Guard guard, long key, Found found) {
    long leaf = findLeaf(guard, key);
    int entry = Leaf.find(leaf, Chunk.state(leaf), key);
    return entry != Leaf.NONE && found.set(key, Leaf.value(leaf, entry));
  }

  @Override
  protected final Outcome update(Guard guard, Update update, long key, long expected, long value) {
    Outcome outcome = updateInPlace(findLeaf(guard, key), update, key, expected, value);
    return outcome != null ? outcome : updateByRebalancing(guard, update, key, expected, value);
  }

  /** Returns null if the update has to replace the leaf. */
  private @Nullable Outcome updateInPlace(
      long leaf, Update update, long key, long expected, long value) {
    int claimed = Leaf.NONE;
    while (true) {
      long state = Chunk.state(leaf);
      int old = Leaf.find(leaf, state, key);
      Outcome outcome = outcome(update, leaf, old, expected);
      if (outcome == Outcome.UNCHANGED) {
        return outcome;
      }
      if (Leaf.isFrozen(state)) {
        return null;
      }
      long updated = old == Leaf.NONE ? state : state & ~Leaf.bit(old);
      if (outcome == Outcome.REMOVED) {
        if (Leaf.count(updated) < pool.limits.minimum() && !mayBeSparse(leaf)) {
          return null;
        }
      } else {
        if (claimed == Leaf.NONE) {
          claimed = Leaf.claim(leaf, state, pool.limits.capacity(), key, value);
        }
        if (claimed == Leaf.NONE) {
          return null;
        }
        updated |= Leaf.bit(claimed);
      }
      // Linearizes here: a leaf that is not frozen is in the map.
      if (Leaf.compareAndSetState(leaf, state, updated)) {
        return outcome;
      }
    }
  }

  private Outcome updateByRebalancing(
      Guard guard, Update update, long key, long expected, long value) {
    Rebalance rebalance = guard.local(REBALANCE);
    rebalance.frozen.truncate(0);
    try {
      Outcome outcome;
      do {
        long leaf = seek(guard, key);
        outcome = updateInPlace(leaf, update, key, expected, value);
        if (outcome == null) {
          outcome = replaceLeaf(guard, leaf, update, key, expected, value);
        }
      } while (outcome == null);
      return outcome;
    } finally {
      thawAll(guard, rebalance.frozen);
    }
  }

  /** Returns null if another thread changed or replaced something first. */
  private @Nullable Outcome replaceLeaf(
      Guard guard, long leaf, Update update, long key, long expected, long value) {
    long state = Chunk.state(leaf);
    Outcome outcome = outcome(update, leaf, Leaf.find(leaf, state, key), expected);
    if (outcome == Outcome.UNCHANGED) {
      return outcome;
    }
    Rebalance rebalance = guard.local(REBALANCE);
    rebalance.begin(/* mayGrow= */ outcome != Outcome.REMOVED);
    try {
      rebalance.load(leaf, state);
      if (outcome != Outcome.INSERTED) {
        rebalance.entries.remove(rebalance.entries.indexOf(key), 1);
      }
      if (outcome != Outcome.REMOVED) {
        rebalance.entries.add(key, value);
      }
      rebalance.allocateAhead(guard, pool);
      return rebalance.freezeLeaf(leaf, state) && replace(guard, rebalance, leaf) ? outcome : null;
    } finally {
      rebalance.end(guard, pool);
    }
  }

  /** Says what an update does to the entry that has its key, or to {@link Leaf#NONE}. */
  private static Outcome outcome(Update update, long leaf, int entry, long expected) {
    if (entry == Leaf.NONE) {
      return update.inserts() ? Outcome.INSERTED : Outcome.UNCHANGED;
    }
    if (!update.appliesTo(Leaf.value(leaf, entry), expected)) {
      return Outcome.UNCHANGED;
    }
    return update.removes() ? Outcome.REMOVED : Outcome.REPLACED;
  }

  /**
   * Replaces what this thread's failed attempts froze and no other thread needed. It waits until
   * the update is over: threads that thawed between attempts could undo each other's work for ever.
   */
  private void thawAll(Guard guard, FrozenChunks frozen) {
    try {
      while (frozen.size() > 0) {
        long key = frozen.topKey();
        long chunk = frozen.topChunk();
        frozen.truncate(frozen.size() - 1);
        thaw(guard, key, chunk);
      }
    } catch (PoolExhaustedException | OutOfMemoryError ignored) {
      // The update must report its own result. The next one to need such a chunk replaces it.
    }
  }

  /** Replaces a frozen chunk, which had the key in its range, by a copy, unless it has gone. */
  final void thaw(Guard guard, long key, long chunk) {
    Rebalance rebalance = guard.local(REBALANCE);
    boolean replaced = false;
    while (!replaced) {
      seek(guard, key);
      if (!isOnPath(guard, chunk) || !Chunk.isFrozen(chunk)) {
        return;
      }
      rebalance.begin(/* mayGrow= */ false);
      try {
        rebalance.note(Change.THAW);
        rebalance.freeze(chunk);
        rebalance.load(chunk);
        replaced = replace(guard, rebalance, chunk);
      } finally {
        rebalance.end(guard, pool);
      }
    }
  }

  @Override
  protected final void collect(Guard guard, long from, long to, Batch batch) {
    LeafScan scan = guard.local(LeafScan.LOCAL);
    long next = from;
    long leaf = seek(guard, next);
    if (prefetches) {
      Leaf.prefetch(leaf);
      prefetchAhead(guard, to, batch.room() / USUAL_ENTRIES);
    }
    while (true) {
      scan.collect(leaf, next, to, batch);
      long high = Chunk.high(leaf);
      if (high >= to || batch.room() == 0) {
        return;
      }
      next = high + 1;
      leaf = advance(guard, next);
    }
  }

  @Override
  protected final boolean findFloor(Guard guard, long key, Found found) {
    long next = key;
    while (true) {
      long leaf = findLeaf(guard, next);
      int entry = Leaf.nearest(leaf, Chunk.state(leaf), next, Long.MIN_VALUE);
      if (entry != Leaf.NONE) {
        return found.set(Leaf.key(leaf, entry), Leaf.value(leaf, entry));
      }
      long low = Chunk.low(leaf);
      if (low == Long.MIN_VALUE) {
        return false;
      }
      next = low - 1;
    }
  }
}
