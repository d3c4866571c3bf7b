package dev.reclaim.structures.hash.freezable;

import static dev.reclaim.Ref.NULL;
import static dev.reclaim.structures.hash.freezable.LinkState.FROZEN;
import static dev.reclaim.structures.hash.freezable.LinkState.MOVED;
import static dev.reclaim.structures.hash.freezable.LinkState.UNFILLED;

import dev.reclaim.Guard;
import dev.reclaim.Memory;

/**
 * Moves entries from a table's predecessor, which has half or twice as many buckets.
 *
 * <p>The unit is a group: one old bucket and the two new ones that cover the same hashes, or two
 * old and one new. Its old buckets are frozen, then its new ones filled, then the old ones marked
 * as moved. Each step is a CAS that can succeed once, so any thread can finish what another began.
 * A removal may have to migrate its bucket first, so migration allocates from the reserves.
 */
final class Migration {
  private final Tables tables;
  private final Buckets buckets;
  private final KeyHash hashes;
  private final int sweepStep;

  Migration(Tables tables, Buckets buckets, KeyHash hashes, TableShape shape) {
    this.tables = tables;
    this.buckets = buckets;
    this.hashes = hashes;
    this.sweepStep = shape.sweepStep();
  }

  /** Sees to it that the hash's bucket in the table is no longer unfilled. */
  void fillBucket(Guard guard, long table, long hash) {
    long old = guard.protect(Slot.PREDECESSOR, Tables.predecessorLink(table));
    if (old != NULL) {
      migrateGroup(guard, old, table, hash);
    }
  }

  /**
   * Dismantles the next few buckets of the predecessor, and the predecessor itself after the last.
   * The work is recorded when it is done, not claimed beforehand, so a stalled thread withholds
   * none.
   */
  void sweep(Guard guard, long table) {
    long old = guard.protect(Slot.PREDECESSOR, Tables.predecessorLink(table));
    if (old == NULL) {
      return;
    }
    long from = Memory.getVolatile(Tables.sweptWord(table));
    long to = Math.min(from + sweepStep * Tables.span(old), KeyHash.LIMIT);
    for (long hash = from; hash < to; hash += groupSpan(old, table)) {
      migrateGroup(guard, old, table, hash);
    }
    tables.retirePagesEndingAt(guard, old, to);
    if (to < KeyHash.LIMIT) {
      Memory.compareAndSet(Tables.sweptWord(table), from, to);
    } else if (Memory.compareAndSet(Tables.predecessorLink(table), old, NULL)) {
      tables.retire(guard, old);
    }
  }

  private void migrateGroup(Guard guard, long old, long table, long hash) {
    long start = hash & -groupSpan(old, table);
    long middle = start + groupSpan(old, table) / 2;
    EntryBuffer entries = guard.local(EntryBuffer.LOCAL);
    entries.clear();
    if (Tables.bits(table) > Tables.bits(old)) {
      if (freezeAndCopy(guard, old, start, entries)) {
        int lower = entries.partition(hashes, middle);
        fill(guard, table, start, entries, 0, lower);
        fill(guard, table, middle, entries, lower, entries.size());
      }
    } else {
      if (freezeAndCopy(guard, old, start, entries) && freezeAndCopy(guard, old, middle, entries)) {
        fill(guard, table, start, entries, 0, entries.size());
      }
      markMoved(guard, old, middle);
    }
    markMoved(guard, old, start);
  }

  /** Returns false if the bucket has moved, which means that its group's new buckets are filled. */
  private boolean freezeAndCopy(Guard guard, long old, long hash, EntryBuffer entries) {
    long link = tables.find(guard, old, hash);
    if (link == MOVED) {
      return false;
    }
    long bucket = guard.protect(Slot.BUCKET, link);
    while (!LinkState.isFrozen(bucket) && !Memory.compareAndSet(link, bucket, bucket | FROZEN)) {
      bucket = guard.protect(Slot.BUCKET, link);
    }
    return bucket != MOVED && Buckets.copy(guard, link, bucket | FROZEN, entries);
  }

  private void fill(Guard guard, long table, long hash, EntryBuffer entries, int from, int to) {
    long link = tables.findOrAddPages(guard, table, hash);
    if (link != MOVED && Memory.getVolatile(link) == UNFILLED) {
      buckets.replace(guard, link, UNFILLED, entries, from, to, /* reserve= */ true);
    }
  }

  private void markMoved(Guard guard, long old, long hash) {
    long link = tables.find(guard, old, hash);
    long bucket = link == MOVED ? MOVED : guard.protect(Slot.BUCKET, link);
    if (bucket != MOVED && Memory.compareAndSet(link, bucket, MOVED)) {
      buckets.retire(guard, bucket);
    }
  }

  private static long groupSpan(long old, long table) {
    return Math.max(Tables.span(old), Tables.span(table));
  }
}
