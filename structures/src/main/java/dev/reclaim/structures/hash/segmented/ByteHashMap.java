package dev.reclaim.structures.hash.segmented;

import static dev.reclaim.Ref.NULL;
import static dev.reclaim.structures.hash.segmented.Bucket.NONE;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.structures.support.AbstractPagedByteMap;
import dev.reclaim.structures.support.ByteBatch;
import dev.reclaim.structures.support.ByteKey;
import dev.reclaim.structures.support.ByteUpdate;
import dev.reclaim.structures.support.FoundBytes;
import dev.reclaim.structures.support.Outcome;
import dev.reclaim.structures.support.Paged;
import java.security.SecureRandom;

/**
 * A hash map of byte strings. It is a {@link SegmentTable} whose values are <i>records</i>:
 * immutable blocks that hold a key and then its value. The low 16 bits of a key's hash are its
 * length, so a record needs no header of its own. Records and segments share one budget.
 *
 * <p>A cell goes on naming a record after the record has been retired. So a reader that has
 * protected a record confirms that the bucket is unchanged, and that its segment is in the table.
 * The update that removes or replaces an entry retires its record. A rebuild copies only the
 * references, and never reads a key.
 */
public final class ByteHashMap extends AbstractPagedByteMap {
  private static final int MAX_KEY_LENGTH = (1 << Bucket.TAG_SHIFT) - 1;
  private static final int MAX_VALUE_LENGTH = 128 << 20;

  /** The reserve has room for a few of the largest segments, and a share of the budget. */
  private static final int RESERVE_BYTES = 256 << 10;

  private static final int RESERVE_SHARE = 16;

  /** A page of a traversal ends after this many entries or buckets, unless it is full before. */
  private static final int STEPS_PER_PAGE = 64;

  /** In place of a cell: the bucket changed during the search. */
  private static final long STALE = -1;

  private static final SecureRandom SEEDS = new SecureRandom();

  private final SegmentTable table;
  private final BlockPool blocks;
  private final long seed;
  private final long hashMask;

  /** Creates an empty map whose entries and table take at most {@code budgetBytes}. */
  public ByteHashMap(Reclaimer reclaimer, long budgetBytes) {
    this(reclaimer, budgetBytes, SegmentShape.DEFAULT, SEEDS.nextLong(), -1);
  }

  /** Tests clear bits of {@code hashMask}, so that different keys have equal hashes. */
  ByteHashMap(Reclaimer reclaimer, long budget, SegmentShape shape, long seed, long hashMask) {
    super(MAX_KEY_LENGTH, MAX_VALUE_LENGTH);
    this.seed = seed;
    this.hashMask = hashMask & ~MAX_KEY_LENGTH;
    long reserve = RESERVE_BYTES + Math.max(0, budget) / RESERVE_SHARE;
    table =
        new SegmentTable(
            reclaimer.blocks("bytes-hash-map", budget).reserve(reserve),
            shape,
            /* valuesAreBlocks= */ true);
    blocks = table.blocks;
  }

  @Override
  protected Guard enter() {
    return blocks.enter();
  }

  @Override
  protected boolean lookup(Guard guard, ByteKey key, FoundBytes found) {
    long hash = hashOf(key);
    while (true) {
      long segment = table.find(guard, hash);
      if (Trie.isEmpty(segment)) {
        return false;
      }
      long bucket = Segment.bucketOf(segment, hash);
      long control = Bucket.control(bucket);
      long cell = search(guard, segment, bucket, control, hash, key);
      long record = recordIn(bucket, cell);
      if (cell != STALE && Bucket.control(bucket) == control) {
        return cell != NONE
            && found.set(record + key.length(), blocks.length(record) - key.length());
      }
    }
  }

  @Override
  protected Outcome update(Guard guard, ByteUpdate update) {
    ByteKey key = update.key();
    long hash = hashOf(key);
    long fresh = NULL;
    try {
      if (update.alwaysWrites()) {
        // Before the search, so that the record's cache misses overlap with the bucket's.
        fresh = guard.allocate(blocks, key.length() + update.valueLength());
        fill(fresh, update);
      }
      while (true) {
        long segment = table.find(guard, hash);
        long bucket = NULL;
        long control = 0;
        long cell = NONE;
        long old = NULL;
        if (!Trie.isEmpty(segment)) {
          bucket = Segment.bucketOf(segment, hash);
          control = Bucket.control(bucket);
          cell = search(guard, segment, bucket, control, hash, key);
          old = recordIn(bucket, cell);
          if (cell == STALE || Bucket.control(bucket) != control) {
            continue;
          }
        }
        if (old == NULL ? !update.inserts() : !appliesTo(update, old)) {
          return Outcome.UNCHANGED;
        }
        if (update.removes()) {
          if (table.remove(guard, segment, bucket, control, cell, hash)) {
            guard.retire(blocks, old);
            return Outcome.REMOVED;
          }
          continue;
        }
        if (fresh == NULL) {
          fresh = guard.allocate(blocks, key.length() + update.valueLength());
          fill(fresh, update);
        }
        long offered = fresh;
        fresh = NULL; // Before it can be published, so that the finally cannot retire a live one.
        if (bucket == NULL
            ? table.putFirst(guard, segment, hash, offered)
            : table.put(guard, segment, bucket, control, cell, hash, offered)) {
          if (old == NULL) {
            return Outcome.INSERTED;
          }
          guard.retire(blocks, old);
          return Outcome.REPLACED;
        }
        fresh = offered;
      }
    } finally {
      if (fresh != NULL) {
        table.dispose(guard, fresh);
      }
    }
  }

  /** A position is half a hash. No rebuild changes the order of hashes, so no key comes twice. */
  @Override
  protected long collectPage(Guard guard, long position, ByteBatch batch) {
    long from = position << 1;
    for (int step = 0; step < STEPS_PER_PAGE && !batch.isFull(); step++) {
      from = collectNext(guard, from, batch);
      if (from == 0) {
        return Paged.END;
      }
    }
    return from >>> 1;
  }

  @Override
  public void close() {
    table.close();
  }

  SegmentTable table() {
    return table;
  }

  private static void fill(long record, ByteUpdate update) {
    update.key().copyTo(0, record);
    update.copyValueTo(record + update.key().length());
  }

  private long hashOf(ByteKey key) {
    return (key.hash(seed) & hashMask) | key.length();
  }

  /** Returns the key's cell, with its record protected; or {@link Bucket#NONE}, or stale. */
  private long search(
      Guard guard, long segment, long bucket, long control, long hash, ByteKey key) {
    long left = Bucket.matchesAtHome(bucket, control, hash) | Bucket.matchesAway(control, hash);
    while (left != 0) {
      long cell = Bucket.nearest(left);
      left ^= cell;
      long entry = Bucket.entry(bucket, cell);
      if (Entry.hash(entry) == hash) {
        long record = guard.protect(Trie.VALUE_SLOT, Entry.valueLink(entry));
        if (!table.confirm(guard, segment, bucket, control, hash)) {
          return STALE;
        } else if (key.matches(0, record, key.length())) {
          return cell;
        }
      }
    }
    return NONE;
  }

  /** Returns the record that {@link #search} protected, provided that the bucket is unchanged. */
  private static long recordIn(long bucket, long cell) {
    return cell == NONE || cell == STALE ? NULL : Entry.value(Bucket.entry(bucket, cell));
  }

  private boolean appliesTo(ByteUpdate update, long record) {
    int keyLength = update.key().length();
    return update.appliesTo(record + keyLength, blocks.length(record) - keyLength);
  }

  /**
   * Copies the next entry from a hash on, if that hash's bucket has one, and any others at the same
   * position. Returns the hash to go on from. A whole bucket could be too much: values may be huge.
   */
  private long collectNext(Guard guard, long from, ByteBatch batch) {
    int start = batch.size();
    while (true) {
      long segment = table.find(guard, from);
      long next = Trie.hashAfterBucket(segment, from);
      if (Trie.isEmpty(segment)) {
        return next;
      }
      long bucket = Segment.bucketOf(segment, from);
      long control = Bucket.control(bucket);
      long position = (next - 1) >>> 1;
      long cells = NONE;
      for (long left = Bucket.members(control); left != 0; left &= left - 1) {
        long cell = Long.lowestOneBit(left);
        long its = Entry.hash(Bucket.entry(bucket, cell)) >>> 1;
        if (its >= from >>> 1 && its <= position) {
          cells = its == position ? cells | cell : cell;
          position = its;
        }
      }
      if (copy(guard, segment, bucket, control, cells, from, batch)) {
        return (position + 1) << 1;
      }
      batch.truncate(start);
    }
  }

  /** Copies the entries in these cells; returns false if the bucket has changed. */
  private boolean copy(
      Guard guard,
      long segment,
      long bucket,
      long control,
      long cells,
      long from,
      ByteBatch batch) {
    for (long left = cells; left != 0; left &= left - 1) {
      long entry = Bucket.entry(bucket, left);
      int keyLength = (int) Entry.hash(entry) & MAX_KEY_LENGTH;
      long record = guard.protect(Trie.VALUE_SLOT, Entry.valueLink(entry));
      if (!table.confirm(guard, segment, bucket, control, from)) {
        return false;
      }
      batch.add(record, keyLength, record + keyLength, blocks.length(record) - keyLength);
    }
    return cells != NONE || Bucket.control(bucket) == control;
  }
}
