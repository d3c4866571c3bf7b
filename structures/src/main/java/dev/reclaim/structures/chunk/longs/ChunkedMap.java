package dev.reclaim.structures.chunk.longs;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.structures.chunk.shared.Branch;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
import dev.reclaim.structures.chunk.shared.ChunkPool;
import dev.reclaim.structures.chunk.shared.Leaf;
import dev.reclaim.structures.chunk.shared.Rebalance;
import dev.reclaim.structures.support.AbstractOrderedLongMap;
import dev.reclaim.structures.support.Backoff;
import dev.reclaim.structures.support.Batch;
import dev.reclaim.structures.support.Found;
import dev.reclaim.structures.support.Outcome;
import dev.reclaim.structures.support.PoolFamily;
import dev.reclaim.structures.support.Preload;
import dev.reclaim.structures.support.Update;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free ordered map whose entries lie in {@linkplain LongLeaf leaves}. Subclasses say how the
 * leaves are linked.
 *
 * <p>The ranges of the leaves partition the keys. An update changes its leaf in place, by a CAS of
 * the leaf's state, unless the leaf is full, at its minimum or frozen. Then the update freezes the
 * leaf and builds a replacement that already includes it, which a {@link Rebalance} swaps in with
 * one CAS of a link.
 *
 * <p>An update linearizes at one of those two CASes. A lookup, or an update that changes nothing,
 * linearizes while it reads the leaf; or, if the leaf had been replaced by then, just before that.
 * The thread whose CAS swaps a chunk out retires it.
 */
abstract class ChunkedMap extends AbstractOrderedLongMap {
  /** Extra chunks in the pool, because a replacement exists side by side with what it replaces. */
  private static final int HEADROOM = 64;

  /** Chunks that only removals and thaws may take. One takes at most two chunks a level. */
  private static final int RESERVE = 1024;

  /** The usual number of entries in a leaf of the largest size, by which a scan plans ahead. */
  private static final int USUAL_ENTRIES = 36;

  /** How often an update waits for another's {@link Overwrite} before it replaces the leaf. */
  private static final int MAX_WAITS = 8;

  /**
   * The step of {@link Backoff} at which an insertion pauses after a lost CAS. Keys that arrive in
   * order send every thread to one leaf. A long pause lets the winner fill that leaf while it has
   * the cache lines to itself.
   */
  private static final int INSERTION_PAUSE = 3;

  static {
    Preload.classes(LongLeaf.class, Overwrite.class, LongLeafOrder.class, LongRebalance.class);
    Preload.classes(Backoff.class, Ref.class);
  }

  final ChunkPool pool;
  private final NodePool nodes;

  /** Creates a map of one empty leaf, with room for this many chunks. */
  ChunkedMap(Reclaimer reclaimer, String name, ChunkLimits limits, long chunks) {
    int bytes = Math.max(LongLeaf.bytes(limits.capacity()), Branch.bytes(limits.fill()));
    NodePool.Builder builder = reclaimer.pool(name, bytes, chunks + HEADROOM);
    PoolFamily family = new PoolFamily();
    try {
      nodes = family.add(builder.alignment(Chunk.LINE).reserve(RESERVE));
      pool = new ChunkPool(nodes, limits, nodes.newRoot(Long.BYTES));
      linkEmptyLeaf(pool);
    } catch (RuntimeException | Error e) {
      family.abandon();
      throw e;
    }
  }

  private static void linkEmptyLeaf(ChunkPool pool) {
    SortedEntries none = new SortedEntries();
    try (Guard guard = pool.nodes().enter()) {
      long leaf = guard.allocate(pool.nodes());
      LongLeaf.build(leaf, Long.MIN_VALUE, Long.MAX_VALUE, none, 0, 0);
      Memory.setVolatile(pool.root(), leaf);
    }
  }

  /** Returns the guard's working state: its path, its leaf order and its rebalance. */
  abstract LongRebalance rebalance(Guard guard);

  /** Protects and returns the leaf for a key. Unlike {@link LongPath#seek}, it may keep no path. */
  abstract long findLeaf(Guard guard, long key);

  /** Tells whether the leaf may hold less than the minimum: a tree's root, or a list's last. */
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
    long state = Chunk.state(leaf);
    int entry = LongLeaf.find(leaf, state, key);
    return entry != Leaf.NONE && found.set(key, LongLeaf.value(leaf, state, entry));
  }

  @Override
  protected final Outcome update(Guard guard, Update update, long key, long expected, long value) {
    Outcome outcome = updateInPlace(findLeaf(guard, key), update, key, expected, value);
    return outcome != null ? outcome : updateByRebalancing(guard, update, key, expected, value);
  }

  /**
   * Tries the update within the leaf. It linearizes at a CAS of the state, since a leaf that is not
   * frozen is in the map. Returns null if the update has to replace the leaf instead.
   */
  private @Nullable Outcome updateInPlace(
      long leaf, Update update, long key, long expected, long value) {
    int claimed = Leaf.NONE; // Kept across retries, so that an insertion uses up only one entry.
    int waits = 0;
    if (update == Update.PUT) {
      Overwrite.prefetch(leaf);
    }
    while (waits < MAX_WAITS) {
      long state = Chunk.state(leaf);
      int entry = LongLeaf.find(leaf, state, key);
      Outcome outcome = outcome(update, leaf, state, entry, expected);
      if (outcome == Outcome.UNCHANGED) {
        return outcome;
      }
      if (Leaf.isFrozen(state) || (outcome == Outcome.REMOVED && isAtMinimum(leaf, state))) {
        return null;
      }
      if (outcome == Outcome.INSERTED) {
        if (claimed == Leaf.NONE) {
          claimed = LongLeaf.claim(leaf, state, pool.limits().capacity(), key, value);
        }
        if (claimed == Leaf.NONE) {
          return null;
        }
        if (Leaf.compareAndSetState(leaf, state, state | Leaf.bit(claimed))) {
          return outcome;
        }
        Backoff.pause(INSERTION_PAUSE);
      } else if (update == Update.REMOVE) {
        if (Leaf.compareAndSetState(leaf, state, state & ~Leaf.bit(entry))) {
          return outcome;
        }
      } else if (Overwrite.isUnderWay(state)) {
        waits++;
        Thread.onSpinWait();
      } else if (overwrite(leaf, state, entry, update, expected, value)) {
        return outcome;
      }
    }
    return null;
  }

  /** Replaces or removes an entry's value; returns false if another thread changed the leaf. */
  private static boolean overwrite(
      long leaf, long state, int entry, Update update, long expected, long value) {
    if (!Overwrite.reserve(leaf, state)) {
      return false;
    }
    // The value may have changed before the reservation, but cannot now.
    boolean done =
        update.appliesTo(LongLeaf.value(leaf, state, entry), expected)
            && (update.removes()
                ? Overwrite.remove(leaf, state, entry)
                : Overwrite.replace(leaf, state, entry, LongLeaf.valueWord(leaf, entry), value));
    if (!done) {
      Overwrite.cancel(leaf);
    }
    return done;
  }

  private boolean isAtMinimum(long leaf, long state) {
    return Leaf.count(state) <= pool.limits().minimum() && !mayBeSparse(leaf);
  }

  /** Searches again, keeping the path, and replaces the leaf if the update still needs that. */
  private Outcome updateByRebalancing(
      Guard guard, Update update, long key, long expected, long value) {
    LongRebalance rebalance = rebalance(guard);
    try {
      Outcome outcome;
      do {
        long leaf = rebalance.path.seek(guard, pool, key);
        outcome = updateInPlace(leaf, update, key, expected, value);
        if (outcome == null) {
          outcome = replaceLeaf(guard, leaf, update, key, expected, value);
        }
      } while (outcome == null);
      return outcome;
    } finally {
      rebalance.thawAll(guard, pool);
    }
  }

  /**
   * Freezes the leaf and swaps in a replacement that includes the update. Returns null if another
   * thread replaced something on the path first.
   */
  private @Nullable Outcome replaceLeaf(
      Guard guard, long leaf, Update update, long key, long expected, long value) {
    LongRebalance rebalance = rebalance(guard);
    if (pool.limits().isLargest()) {
      LongLeaf.prefetch(leaf); // Sorting it would otherwise wait for one line after another.
    }
    rebalance.begin(/* mayGrow= */ !update.removes());
    try {
      rebalance.allocateAhead(guard, pool, Leaf.count(Chunk.state(leaf)) + 1);
      rebalance.freeze(leaf);
      long state = Chunk.state(leaf); // Other updates may have got in before the freeze.
      Outcome outcome = outcome(update, leaf, state, LongLeaf.find(leaf, state, key), expected);
      if (outcome == Outcome.UNCHANGED) {
        return outcome;
      }
      rebalance.load(leaf, state);
      if (outcome == Outcome.REMOVED) {
        rebalance.entries.remove(key);
      } else {
        rebalance.entries.put(key, value);
      }
      return rebalance.path.replace(guard, pool, rebalance, leaf) ? outcome : null;
    } finally {
      rebalance.end(guard, pool);
    }
  }

  /** Says what an update does to the entry that has its key, or to {@link Leaf#NONE}. */
  private static Outcome outcome(Update update, long leaf, long state, int entry, long expected) {
    if (entry == Leaf.NONE) {
      return update.inserts() ? Outcome.INSERTED : Outcome.UNCHANGED;
    }
    if (!update.appliesTo(LongLeaf.value(leaf, state, entry), expected)) {
      return Outcome.UNCHANGED;
    }
    return update.removes() ? Outcome.REMOVED : Outcome.REPLACED;
  }

  @Override
  protected final void collect(Guard guard, long from, long to, Batch batch) {
    collect(guard, from, to, 1, batch);
  }

  @Override
  protected final void collectDescending(Guard guard, long from, long to, Batch batch) {
    collect(guard, from, to, -1, batch);
  }

  /** Copies leaf after leaf, upwards if the step is 1 and downwards if it is -1. */
  private void collect(Guard guard, long from, long to, int step, Batch batch) {
    LongPath path = rebalance(guard).path;
    LongLeafOrder order = rebalance(guard).order;
    long next = from;
    long leaf = seekForScan(guard, path, next, to, step, batch.room());
    while (true) {
      order.collect(leaf, Math.min(next, to), Math.max(next, to), step, batch);
      if (covers(leaf, to) || batch.room() == 0) {
        return;
      }
      next = (step > 0 ? Chunk.high(leaf) : Chunk.low(leaf)) + step;
      leaf = path.moveBy(guard, step);
      if (leaf == Ref.NULL) {
        leaf = seekForScan(guard, path, next, to, step, batch.room());
      }
    }
  }

  /**
   * Finds the leaf for a key, and starts to load all that the scan is likely to need from there.
   */
  private long seekForScan(Guard guard, LongPath path, long key, long to, int step, int entries) {
    long leaf = path.seek(guard, pool, key);
    if (pool.limits().isLargest()) {
      LongLeaf.prefetch(leaf);
      int leaves = (entries + USUAL_ENTRIES / 2) / USUAL_ENTRIES;
      long ahead = leaf;
      for (int distance = 1; distance <= leaves && !covers(ahead, to); distance++) {
        ahead = path.peekAt(guard, step * distance);
        if (ahead == Ref.NULL) {
          break;
        }
        LongLeaf.prefetch(ahead);
      }
    }
    return leaf;
  }

  private static boolean covers(long leaf, long key) {
    return Chunk.low(leaf) <= key && key <= Chunk.high(leaf);
  }

  @Override
  protected final boolean findFloor(Guard guard, long key, Found found) {
    LongLeafOrder order = rebalance(guard).order;
    long next = key;
    while (true) {
      long leaf = findLeaf(guard, next);
      long state = Chunk.state(leaf);
      order.loadAndStore(leaf, state);
      int count = order.countUpTo(leaf, next);
      if (count > 0) {
        int entry = order.entry(count - 1);
        return found.set(LongLeaf.key(leaf, entry), LongLeaf.value(leaf, state, entry));
      }
      long low = Chunk.low(leaf);
      if (low == Long.MIN_VALUE) {
        return false;
      }
      next = low - 1;
    }
  }
}
