package dev.reclaim.structures.chunk.bytes;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Ref;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.ChunkPool;
import dev.reclaim.structures.chunk.shared.Leaf;
import dev.reclaim.structures.support.ByteKey;
import dev.reclaim.structures.support.ByteUpdate;
import dev.reclaim.structures.support.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Makes one tree's updates.
 *
 * <p>An update writes its entry into the spare room of its leaf. One CAS of the state then makes
 * that entry live and the old one dead. If the leaf has no room or is frozen, the update builds a
 * replacement that already includes it.
 *
 * <p>A removal only clears a bit. Once it has taken effect it shrinks a leaf that has become
 * sparse, and gives that up if even the reserve is spent. The leaf may then stay frozen, and the
 * next removal there throws unless it can get the memory for a copy.
 */
final class ByteEditor {
  private final ChunkPool pool;
  private final BlockPool blocks;

  ByteEditor(ChunkPool pool, BlockPool blocks) {
    this.pool = pool;
    this.blocks = blocks;
  }

  Outcome apply(Guard guard, ByteRebalance rebalance, ByteUpdate update) {
    rebalance.newEntry.begin(update);
    try {
      Outcome outcome;
      do {
        long leaf = rebalance.path.seek(guard, pool, update.key());
        outcome = applyTo(guard, rebalance, leaf, update);
      } while (outcome == null);
      if (outcome == Outcome.REMOVED) {
        shrinkIfSparse(guard, rebalance, update.key());
      }
      return outcome;
    } finally {
      rebalance.newEntry.end(guard, blocks);
      rebalance.thawAll(guard, pool);
    }
  }

  /** Returns null if another thread's change calls for a new search. */
  private @Nullable Outcome applyTo(
      Guard guard, ByteRebalance rebalance, long leaf, ByteUpdate update) {
    NewEntry newEntry = rebalance.newEntry;
    int claimed = Leaf.NONE;
    if (update.alwaysWrites()) { // Writing first overlaps its cache misses with the search's.
      claimed = append(guard, leaf, Chunk.state(leaf), newEntry);
    }
    while (true) {
      long state = Chunk.state(leaf);
      int old = ByteLeaf.find(leaf, state, update.key(), newEntry.tag());
      Outcome outcome = outcome(guard, rebalance.path, leaf, old, update);
      if (outcome == null || outcome == Outcome.UNCHANGED) {
        return outcome;
      }
      boolean adds = outcome != Outcome.REMOVED;
      if (adds && claimed == Leaf.NONE) {
        claimed = append(guard, leaf, state, newEntry);
      }
      if (Leaf.isFrozen(state) || (adds && claimed == Leaf.NONE)) {
        return replaceLeaf(guard, rebalance, leaf, state, outcome)
            ? retireValue(guard, leaf, old, outcome)
            : null;
      }
      newEntry.letGo();
      // Linearizes here, since a leaf that is not frozen is in the tree. It publishes the entry.
      if (Leaf.compareAndSetState(leaf, state, (state & ~bitOf(old)) | bitOf(claimed))) {
        return retireValue(guard, leaf, old, outcome);
      }
      newEntry.takeBack();
    }
  }

  private static long bitOf(int index) {
    return index == Leaf.NONE ? 0 : Leaf.bit(index);
  }

  /** Says what an update does to the entry with its key; null if that entry's value has gone. */
  private static @Nullable Outcome outcome(
      Guard guard, ByteTreePath path, long leaf, int index, ByteUpdate update) {
    if (index == Leaf.NONE) {
      return update.inserts() ? Outcome.INSERTED : Outcome.UNCHANGED;
    }
    long entry = ByteLeaf.entry(leaf, index);
    long value = update.readsValue() ? path.protectValue(guard, index, entry) : entry;
    if (value == Ref.NULL) {
      return null;
    }
    if (!update.appliesTo(value, LeafEntry.valueLength(entry))) {
      return Outcome.UNCHANGED;
    }
    return update.removes() ? Outcome.REMOVED : Outcome.REPLACED;
  }

  /** Writes the entry into the leaf, not yet live. Returns its index, or {@link Leaf#NONE}. */
  private int append(Guard guard, long leaf, long state, NewEntry newEntry) {
    newEntry.prepare(guard, blocks);
    if (Leaf.isFrozen(state)) {
      return Leaf.NONE;
    }
    int prefixLength = ByteLeaf.prefixLength(leaf);
    int bytes = newEntry.bytes(prefixLength);
    int index = ByteLeaf.claim(leaf, state, pool.limits().capacity(), newEntry.tag(), bytes);
    if (index != Leaf.NONE) {
      newEntry.write(ByteLeaf.entry(leaf, index), prefixLength);
    }
    return index;
  }

  /** Replaces a leaf in this state by one with the update; false if another thread came first. */
  private boolean replaceLeaf(
      Guard guard, ByteRebalance rebalance, long leaf, long state, Outcome outcome) {
    boolean adds = outcome != Outcome.REMOVED;
    rebalance.begin(/* mayGrow= */ adds);
    rebalance.newEntry.letGo();
    try {
      rebalance.load(leaf, state);
      rebalance.edit(leaf, /* present= */ outcome != Outcome.INSERTED, adds);
      rebalance.build(guard, pool); // First, so that a full budget shows before anything is frozen.
      return rebalance.freezeIfUnchanged(leaf, state)
          && rebalance.path.replace(guard, pool, rebalance, leaf);
    } finally {
      if (!rebalance.isPublished()) {
        rebalance.newEntry.takeBack();
      }
      rebalance.end(guard, pool);
    }
  }

  /** Retires the block, if any, of the entry that this update has just removed or replaced. */
  private Outcome retireValue(Guard guard, long leaf, int old, Outcome outcome) {
    long block = old == Leaf.NONE ? Ref.NULL : LeafEntry.block(ByteLeaf.entry(leaf, old));
    if (block != Ref.NULL) {
      guard.retire(blocks, block);
    }
    return outcome;
  }

  /** Copies or joins the leaf for a key that was just removed, until it is no longer sparse. */
  private void shrinkIfSparse(Guard guard, ByteRebalance rebalance, ByteKey key) {
    ByteTreePath path = rebalance.path;
    try {
      if (Leaf.isFrozen(Chunk.state(path.leaf()))) {
        path.seek(guard, pool, key);
      }
      while (isSparse(path)) {
        shrink(guard, rebalance, path.leaf());
        path.seek(guard, pool, key);
      }
    } catch (PoolExhaustedException | OutOfMemoryError ignored) {
      // The removal must report its own result. The next one in this leaf tries again.
    }
  }

  private boolean isSparse(ByteTreePath path) {
    int minimum = pool.limits().minimum();
    int count = Leaf.count(Chunk.state(path.leaf()));
    return (count < minimum && path.levels() > 1)
        || ByteLeaf.builtCount(path.leaf()) - count > minimum / 2;
  }

  private void shrink(Guard guard, ByteRebalance rebalance, long leaf) {
    rebalance.beginShrinking();
    try {
      rebalance.freeze(leaf);
      rebalance.load(leaf);
      rebalance.path.replace(guard, pool, rebalance, leaf);
    } finally {
      rebalance.end(guard, pool);
    }
  }
}
