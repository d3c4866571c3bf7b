package dev.reclaim.structures.hash.segmented;

import static dev.reclaim.structures.hash.segmented.Bucket.NONE;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.structures.support.PoolFamily;
import dev.reclaim.structures.support.Preload;
import java.util.function.LongConsumer;

/**
 * A lock-free table of entries, each a 64-bit hash and a 64-bit value, that is updated in place.
 * The two maps decide what a hash and a value stand for.
 *
 * <p>A {@link Trie} leads to a {@link Segment}, and the hash chooses a {@link Bucket} there. The
 * bucket's control word lists the cells that hold its entries, and has a version.
 *
 * <ul>
 *   <li>A <b>lookup</b> reads the control word, then the cells whose tags match, then the control
 *       word again. If that is unchanged it linearizes there, or just before the segment was
 *       replaced if that came first. It writes nothing.
 *   <li>An <b>update</b> starts with a lookup. It claims a free cell and writes the new entry, if
 *       there is one, and linearizes at the CAS on the control word that lists the new cell and
 *       drops the old. It then frees the old cell. An entry never changes while it is listed.
 *   <li>An update that finds no free cell, or a frozen bucket, freezes the segment and {@linkplain
 *       Rebuilder builds} a replacement with its own change in it. It linearizes at the CAS on the
 *       segment's link, and retires the old segment.
 * </ul>
 *
 * <p>An attempt fails only if another update has succeeded, and a cell that a stalled thread has
 * claimed is simply left behind by the next rebuild. So the table is lock-free.
 *
 * <p>The design combines known parts: the versioned bucket word of David, Guerraoui and
 * Trigonakis's CLHT, the overlapping windows of hopscotch hashing, the tags of Swiss tables, and
 * the freezing of the B+tree's chunks.
 */
final class SegmentTable {
  /** A removal counts its segment only if it leaves its own window's buckets with this few. */
  private static final int SPARSE_WINDOW = 4;

  /** A refused allocation is slow, so this many chances to shrink are passed over after one. */
  private static final int SHRINKS_SKIPPED = 64;

  static {
    Preload.classes(
        Bucket.class, Entry.class, Segment.class, Change.class, PoolExhaustedException.class);
  }

  final BlockPool blocks;
  final Trie trie;

  private final Rebuilder rebuilder;
  private final SegmentShape shape;
  private final boolean valuesAreBlocks;
  private final Runnable teardown;

  /** Shared without ordering, which is a benign race: it only delays optional work. */
  private int shrinksToSkip;

  /**
   * Creates an empty table.
   *
   * @param valuesAreBlocks whether each value is a block of the same pool, which the table owns
   */
  SegmentTable(BlockPool.Builder pool, SegmentShape shape, boolean valuesAreBlocks) {
    this.shape = shape;
    this.valuesAreBlocks = valuesAreBlocks;
    PoolFamily family = new PoolFamily();
    try {
      blocks = family.add(pool);
      Trie created = new Trie(blocks, shape);
      trie = created;
      rebuilder = new Rebuilder(blocks, trie, shape);
      LongConsumer freeValues = this::freeValues;
      teardown = () -> created.free(freeValues);
    } catch (RuntimeException | Error e) {
      family.abandon();
      throw e;
    }
  }

  /** Returns the hash's segment, protected, or an {@linkplain Trie#isEmpty empty} branch. */
  long find(Guard guard, long hash) {
    return trie.find(guard, hash);
  }

  /** Tells whether the bucket still has this control word, in a segment that is in the table. */
  boolean confirm(Guard guard, long segment, long bucket, long control, long hash) {
    // A segment is unlinked only after all its buckets are frozen.
    return Bucket.control(bucket) == control
        && (!Bucket.isFrozen(control)
            || Memory.getVolatile(trie.linkTo(guard, hash, Segment.depth(segment))) == segment);
  }

  /** Like {@link #put}, where {@link #find} returned an empty branch. */
  boolean putFirst(Guard guard, long empty, long hash, long value) {
    long link = trie.linkTo(guard, hash, Trie.depth(empty));
    long segment;
    try {
      segment = rebuilder.first(guard, Trie.depth(empty), hash, value);
    } catch (RuntimeException | Error e) {
      dispose(guard, value);
      throw e;
    }
    return install(guard, link, empty, segment);
  }

  /**
   * Adds an entry, unless the bucket has changed since it had this control word. The table takes
   * over a value that is a block unless this returns false, and so also if it throws.
   *
   * @param replaced the cell whose entry the new one replaces, or {@link Bucket#NONE}
   */
  boolean put(
      Guard guard, long segment, long bucket, long control, long replaced, long hash, long value) {
    long cell = Bucket.isFrozen(control) ? NONE : Bucket.claim(bucket, hash);
    if (cell == NONE) {
      return putByCopy(guard, segment, bucket, control, replaced, hash, value);
    }
    Entry.write(Bucket.entry(bucket, cell), hash, value);
    boolean done = Bucket.commit(bucket, control, cell | replaced, Bucket.hint(cell, hash));
    long unused = done ? replaced : cell;
    if (unused != NONE) {
      Bucket.release(bucket, hash, unused);
    }
    return done;
  }

  /** Removes a cell's entry, unless the bucket has changed since it had this control word. */
  boolean remove(Guard guard, long segment, long bucket, long control, long cell, long hash) {
    if (Bucket.isFrozen(control)) {
      return rebuild(guard, segment, Change.of(guard, hash, bucket, control, cell));
    }
    if (!Bucket.commit(bucket, control, cell, 0)) {
      return false;
    }
    Bucket.release(bucket, hash, cell);
    if (Bucket.members(control) == cell
        && Segment.countFrom(bucket, Bucket.WINDOW) <= SPARSE_WINDOW) {
      shrinkIfSparse(guard, segment, bucket, control, hash);
    }
    return true;
  }

  /** Closes the pool, and frees every block once the operations under way have finished. */
  void close() {
    blocks.close(teardown);
  }

  private boolean putByCopy(
      Guard guard, long segment, long bucket, long control, long replaced, long hash, long value) {
    long link = trie.linkTo(guard, hash, Segment.depth(segment));
    if (Memory.getVolatile(link) != segment) {
      return false;
    }
    Change change;
    long copy;
    try {
      change = Change.of(guard, hash, bucket, control, replaced).adding(value);
      copy = rebuilder.copy(guard, segment, change);
    } catch (RuntimeException | Error e) {
      dispose(guard, value);
      throw e;
    }
    return install(guard, link, segment, copy) && change.isCurrent();
  }

  /** Replaces the segment for a change that adds nothing, and tells whether that took effect. */
  private boolean rebuild(Guard guard, long segment, Change change) {
    long link = trie.linkTo(guard, change.hash, Segment.depth(segment));
    return Memory.getVolatile(link) == segment
        && install(guard, link, segment, rebuilder.copy(guard, segment, change))
        && change.isCurrent();
  }

  /** No handler covers this, so an error can leak a branch but never free a published one. */
  private boolean install(Guard guard, long link, long old, long branch) {
    if (!Memory.compareAndSet(link, old, branch)) {
      rebuilder.discard(guard, branch);
      return false;
    }
    if (!Trie.isEmpty(old)) {
      guard.retire(blocks, old);
    }
    return true;
  }

  /** Replaces a segment that is empty, or larger than twice its entries would call for. */
  private void shrinkIfSparse(Guard guard, long segment, long bucket, long control, long hash) {
    int entries = Segment.count(segment);
    if (entries > 0) {
      if (Segment.bucketsIn(shape.sizeFor(2 * entries)) >= Segment.buckets(segment)) {
        return;
      }
      if (shrinksToSkip > 0) {
        shrinksToSkip--;
        return;
      }
    }
    try {
      rebuild(guard, segment, Change.of(guard, hash, bucket, control, NONE));
    } catch (PoolExhaustedException | OutOfMemoryError noRoom) {
      shrinksToSkip = SHRINKS_SKIPPED; // The removal has happened, so it must not throw.
    }
  }

  /** Retires rather than discards, since an earlier attempt may have written it to a cell. */
  void dispose(Guard guard, long value) {
    if (valuesAreBlocks) {
      guard.retire(blocks, value);
    }
  }

  private void freeValues(long segment) {
    for (int i = 0; valuesAreBlocks && i < Segment.buckets(segment); i++) {
      long bucket = Segment.bucketAt(segment, i);
      for (long left = Bucket.members(Bucket.control(bucket)); left != 0; left &= left - 1) {
        blocks.free(Entry.value(Bucket.entry(bucket, left)));
      }
    }
  }
}
