package dev.reclaim.structures.hash.freezable;

import static dev.reclaim.Ref.NULL;
import static dev.reclaim.structures.hash.freezable.LinkState.MOVED;
import static dev.reclaim.structures.hash.freezable.LinkState.UNFILLED;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.structures.hash.freezable.Buckets.Search;
import dev.reclaim.structures.support.AbstractLongMap;
import dev.reclaim.structures.support.Capacity;
import dev.reclaim.structures.support.Found;
import dev.reclaim.structures.support.Outcome;
import dev.reclaim.structures.support.Paged;
import dev.reclaim.structures.support.PoolFamily;
import dev.reclaim.structures.support.Preload;
import dev.reclaim.structures.support.Update;
import java.util.concurrent.ThreadLocalRandom;
import org.agrona.BitUtil;
import org.agrona.collections.LongLongConsumer;

/**
 * The lock-free hash table of Liu, Zhang and Spear, <i>Dynamic-Sized Nonblocking Hash Tables</i>,
 * as a map that grows and shrinks.
 *
 * <p>The head names the newest table. A key's entry is in that table's bucket for it or, while that
 * bucket is unfilled, in the predecessor's. A resize only installs a table with no buckets; updates
 * then {@linkplain Migration migrate} the entries. There are never more than two tables.
 *
 * <p>Buckets are immutable. An update linearizes at the CAS that replaces one, which fails if the
 * bucket is frozen. A lookup, or an update that changes nothing, linearizes at its read of the
 * link. A frozen bucket stays current until the new table's bucket is filled, so a lookup that
 * reads one after that linearizes just before the filling. Whoever overwrites the only link to a
 * node retires the node.
 *
 * <p>Unlike the paper's, a table is {@linkplain Tables made of pages}, and every update sweeps a
 * few old buckets, so that the next resize does not have to migrate all that are left.
 */
public class FreezableTable extends AbstractLongMap implements Paged {
  /** Room for the garbage and the cached nodes of a small map. */
  private static final int SPARE_NODES = 1024;

  /** Counting the entries is slow, so in a large table only one update in this many does it. */
  private static final int SIZE_CHECK_PERIOD = 256;

  /** The buckets that a traversal copies under one guard. */
  private static final int BUCKETS_PER_VISIT = 16;

  static {
    Preload.classes(
        Buckets.class,
        EntryBuffer.class,
        LinkState.class,
        Slot.class,
        PoolExhaustedException.class);
  }

  private final NodePool nodes;
  private final NodePool headers;
  private final NodePool pages;
  private final long head;
  private final KeyHash hashes;
  private final Buckets buckets;
  private final Tables tables;
  private final Migration migration;
  private final TableShape shape;
  private final int maxBits;

  /** Creates an empty map with room for at least {@code capacity} entries. */
  protected FreezableTable(Reclaimer reclaimer, long capacity) {
    this(
        reclaimer,
        capacity,
        TableShape.DEFAULT,
        new KeyHash(ThreadLocalRandom.current().nextLong()));
  }

  FreezableTable(Reclaimer reclaimer, long capacity, TableShape shape, KeyHash hashes) {
    this.shape = shape;
    this.hashes = hashes;
    // At worst each entry has a node to itself.
    long nodeCount = Capacity.check("a hash map", capacity) + SPARE_NODES;
    maxBits = shape.maxBits(nodeCount);
    // Two tables at their largest, and as much again that a stalled thread may hold back.
    long tableNodes = ((4L << maxBits) >>> shape.pageBits()) + SPARE_NODES;
    PoolFamily family = new PoolFamily();
    try {
      // Removals copy and migrate buckets. The reserve lets them remove as many entries as the
      // capacity even while a stalled thread keeps all the garbage from being freed.
      nodes =
          family.add(
              reclaimer
                  .pool("hash-map buckets", Buckets.nodeSize(shape), nodeCount)
                  .reserve(2 * nodeCount)
                  .alignment(BitUtil.CACHE_LINE_LENGTH));
      pages =
          family.add(reclaimer.pool("hash-map pages", Long.BYTES << shape.pageBits(), tableNodes));
      headers =
          family.add(
              reclaimer
                  .pool("hash-map tables", Tables.HEADER_SIZE, tableNodes)
                  .alignment(BitUtil.CACHE_LINE_LENGTH));
      buckets = new Buckets(nodes, hashes, shape);
      tables = new Tables(headers, pages, shape);
      migration = new Migration(tables, buckets, hashes, shape);
      head = nodes.newRoot(Long.BYTES);
      try (Guard guard = nodes.enter()) {
        Memory.setVolatile(head, tables.createFirst(guard, shape.minBits()));
      }
    } catch (RuntimeException | Error e) {
      family.abandon();
      throw e;
    }
  }

  @Override
  protected NodePool pool() {
    return nodes;
  }

  @Override
  protected boolean lookup(Guard guard, long key, Found found) {
    long hash = hashes.of(key);
    while (true) {
      long link = findFilledLink(guard, guard.protect(Slot.TABLE, head), hash);
      long bucket = protectBucket(guard, link);
      if (bucket != MOVED) {
        Search search =
            LinkState.lacks(bucket, hash)
                ? Search.ABSENT
                : Buckets.search(guard, link, bucket, key, found);
        if (search != Search.STALE) {
          return search == Search.PRESENT;
        }
      }
    }
  }

  @Override
  protected Outcome update(Guard guard, Update update, long key, long expected, long value) {
    long hash = hashes.of(key);
    EntryBuffer entries = guard.local(EntryBuffer.LOCAL);
    // First, because it allocates: an update that throws must not have taken effect.
    long table = helpResize(guard, hash);
    for (; ; table = guard.protect(Slot.TABLE, head)) {
      long link = tables.find(guard, table, hash);
      long bucket = protectBucket(guard, link);
      if (LinkState.isFrozen(bucket)) {
        continue; // There is a newer table.
      }
      entries.clear();
      if (bucket == UNFILLED) {
        migration.fillBucket(guard, table, hash);
      } else if (!update.inserts() && LinkState.lacks(bucket, hash)) {
        return Outcome.UNCHANGED;
      } else if (Buckets.copy(guard, link, bucket, entries)) {
        Outcome outcome = edit(entries, update, key, expected, value);
        if (outcome == Outcome.UNCHANGED
            || buckets.replace(guard, link, bucket, entries, 0, entries.size(), update.removes())) {
          return outcome;
        }
      }
    }
  }

  @Override
  public void forEach(LongLongConsumer visitor) {
    EntryBuffer entries = new EntryBuffer();
    for (long position = FIRST; position != END; ) {
      position = visitFrom(position, entries, visitor);
    }
  }

  /** A position is a hash. No resize changes the order of hashes, so no key is visited twice. */
  @Override
  public long visitPage(long position, LongLongConsumer visitor) {
    return visitFrom(position, new EntryBuffer(), visitor);
  }

  @Override
  public void close() {
    nodes.close(this::freeTables, pages, headers);
  }

  /** Returns the number of buckets in the newest table. */
  long bucketCount() {
    try (Guard guard = enter()) {
      return 1L << Tables.bits(guard.protect(Slot.TABLE, head));
    }
  }

  private static Outcome edit(
      EntryBuffer entries, Update update, long key, long expected, long value) {
    int index = entries.indexOf(key);
    if (index < 0 ? !update.inserts() : !update.appliesTo(entries.value(index), expected)) {
      return Outcome.UNCHANGED;
    } else if (index < 0) {
      entries.add(key, value);
      return Outcome.INSERTED;
    } else if (update.removes()) {
      entries.remove(index);
      return Outcome.REMOVED;
    }
    entries.set(index, key, value);
    return Outcome.REPLACED;
  }

  /**
   * Returns the link to the hash's bucket: in the table if that bucket is filled, and otherwise in
   * the predecessor. Returns {@link LinkState#MOVED} if the caller must start again from the head.
   */
  private long findFilledLink(Guard guard, long table, long hash) {
    long link = tables.find(guard, table, hash);
    if (link == MOVED || (link != UNFILLED && Memory.getVolatile(link) != UNFILLED)) {
      return link;
    }
    long old = guard.protect(Slot.PREDECESSOR, Tables.predecessorLink(table));
    return old == NULL ? MOVED : tables.find(guard, old, hash);
  }

  /**
   * Protects the bucket that a result of {@link Tables#find} leads to. If a page was missing, the
   * result is a state, unfilled or moved, which holds for every bucket under that page.
   */
  private static long protectBucket(Guard guard, long link) {
    return LinkState.isAddress(link) ? guard.protect(Slot.BUCKET, link) : link;
  }

  /** Visits the entries of a few buckets, from a hash on, and returns the next position. */
  private long visitFrom(long from, EntryBuffer entries, LongLongConsumer visitor) {
    long hash = from;
    entries.clear();
    try (Guard guard = enter()) {
      for (int i = 0; i < BUCKETS_PER_VISIT && hash < KeyHash.LIMIT; i++) {
        hash = copyFrom(guard, hash, entries);
      }
    }
    for (int i = 0; i < entries.size(); i++) {
      visitor.accept(entries.key(i), entries.value(i));
    }
    return hash < KeyHash.LIMIT ? hash : END;
  }

  /**
   * Appends the entries of one bucket whose hashes are at least {@code from}, and returns the first
   * hash that it has not covered.
   */
  private long copyFrom(Guard guard, long from, EntryBuffer entries) {
    int start = entries.size();
    while (true) {
      long table = guard.protect(Slot.TABLE, head);
      // A predecessor's buckets may be half as wide.
      long span = hasPredecessor(table) ? Tables.span(table) / 2 : Tables.span(table);
      long link = findFilledLink(guard, table, from);
      long bucket = protectBucket(guard, link);
      if (bucket != MOVED && Buckets.copy(guard, link, bucket, entries)) {
        long to = (from & -span) + span;
        entries.removeOutside(start, hashes, from, to);
        return to;
      }
      entries.truncate(start);
    }
  }

  /** Advances the resize under way, or starts one if it is due. Returns a table, protected. */
  private long helpResize(Guard guard, long hash) {
    long table = guard.protect(Slot.TABLE, head);
    long period = Math.min((1L << Tables.bits(table)) / 8, SIZE_CHECK_PERIOD);
    if (hasPredecessor(table)) {
      migration.sweep(guard, table);
    } else if (period == 0 || (hash & (period - 1)) == 0) {
      resizeIfDue(guard, table);
    }
    return table;
  }

  private void resizeIfDue(Guard guard, long table) {
    int bits = Tables.bits(table);
    double fullSize = shape.maxLoad() * (1L << bits);
    long size = countedEntries();
    boolean grow = size > fullSize && bits < maxBits;
    if (grow || (4 * size < fullSize && bits > shape.minBits())) {
      long successor = tables.create(guard, grow ? bits + 1 : bits - 1, table);
      if (!Memory.compareAndSet(head, table, successor)) {
        tables.discard(guard, successor);
      }
    }
  }

  private static boolean hasPredecessor(long table) {
    return Memory.getVolatile(Tables.predecessorLink(table)) != NULL;
  }

  private void freeTables() {
    long table = Memory.getVolatile(head);
    if (hasPredecessor(table)) {
      tables.free(Memory.getVolatile(Tables.predecessorLink(table)), buckets);
    }
    tables.free(table, buckets);
  }
}
