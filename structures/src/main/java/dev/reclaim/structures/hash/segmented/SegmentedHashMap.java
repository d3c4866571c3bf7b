package dev.reclaim.structures.hash.segmented;

import static dev.reclaim.Ref.NULL;
import static dev.reclaim.structures.hash.segmented.Bucket.NONE;

import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.structures.support.AbstractLongMap;
import dev.reclaim.structures.support.Capacity;
import dev.reclaim.structures.support.Found;
import dev.reclaim.structures.support.Outcome;
import dev.reclaim.structures.support.Padded;
import dev.reclaim.structures.support.Paged;
import dev.reclaim.structures.support.Preload;
import dev.reclaim.structures.support.Update;
import java.util.concurrent.ThreadLocalRandom;
import org.agrona.collections.LongArrayList;
import org.agrona.collections.LongLongConsumer;

/**
 * A hash map of {@code long}s that updates in place, and grows and shrinks. It is a {@link
 * SegmentTable} whose hashes stand for the keys.
 */
public final class SegmentedHashMap extends AbstractLongMap implements Paged {
  /**
   * Room for an entry in a segment that is about to shrink, and for the copies that growth made.
   */
  private static final int CELLS_PER_ENTRY = 8;

  /** Room for the least segments and the garbage of a small map. */
  private static final int SPARE_BYTES = 64 << 10;

  /** Room for the copies that this many threads make when they all rebuild one segment. */
  private static final int RACING_COPIES = 32;

  /** The buckets that a traversal copies under one guard. */
  private static final int BUCKETS_PER_PAGE = 8;

  static {
    Preload.classes(Probes.class);
  }

  private final SegmentTable table;
  private final KeyMix keys;

  /** Creates an empty map with room for at least {@code capacity} entries. */
  public SegmentedHashMap(Reclaimer reclaimer, long capacity) {
    this(reclaimer, capacity, SegmentShape.DEFAULT, ThreadLocalRandom.current().nextLong());
  }

  SegmentedHashMap(Reclaimer reclaimer, long capacity, SegmentShape shape, long seed) {
    long cells = Capacity.check("a hash map", capacity) * CELLS_PER_ENTRY;
    long copies =
        (long) RACING_COPIES * shape.sizeFor((int) Math.min(capacity, shape.maxEntries()));
    long budget = cells * Entry.SIZE * Bucket.CELLS / shape.cells() + copies + SPARE_BYTES;
    keys = new KeyMix(seed);
    // The reserve lets every segment shrink to nothing while a stalled thread holds all garbage.
    table =
        new SegmentTable(
            reclaimer.blocks("hash-map", budget).reserve(budget),
            shape,
            /* valuesAreBlocks= */ false);
  }

  @Override
  protected NodePool pool() {
    return table.blocks;
  }

  @Override
  protected boolean lookup(Guard guard, long key, Found found) {
    long hash = keys.hashOf(key);
    long segment = table.find(guard, hash);
    if (Trie.isEmpty(segment)) {
      return false;
    }
    long bucket = Segment.bucketOf(segment, hash);
    while (true) {
      long control = Bucket.control(bucket);
      long entry = search(bucket, control, hash);
      long value = entry == NULL ? 0 : Entry.value(entry);
      if (Bucket.control(bucket) == control) {
        return entry != NULL && found.set(key, value);
      }
    }
  }

  @Override
  protected long valueOrDefault(Guard guard, long key, long absent) {
    long hash = keys.hashOf(key);
    long segment = table.find(guard, hash);
    if (Trie.isEmpty(segment)) {
      return absent;
    }
    long bucket = Segment.bucketOf(segment, hash);
    while (true) {
      long control = Bucket.control(bucket);
      long entry = search(bucket, control, hash);
      long value = entry == NULL ? absent : Entry.value(entry);
      if (Bucket.control(bucket) == control) {
        return value;
      }
    }
  }

  @Override
  protected Outcome update(Guard guard, Update update, long key, long expected, long value) {
    long hash = keys.hashOf(key);
    while (true) {
      long segment = table.find(guard, hash);
      if (Trie.isEmpty(segment)) {
        if (!update.inserts()) {
          return Outcome.UNCHANGED;
        } else if (table.putFirst(guard, segment, hash, value)) {
          return Outcome.INSERTED;
        }
        continue;
      }
      long bucket = Segment.bucketOf(segment, hash);
      long control = Bucket.control(bucket);
      long entry = search(bucket, control, hash);
      long cell = entry == NULL ? NONE : Bucket.cellOf(bucket, entry);
      if (entry == NULL ? !update.inserts() : !update.appliesTo(Entry.value(entry), expected)) {
        if (Bucket.control(bucket) == control) {
          return Outcome.UNCHANGED;
        }
      } else if (update.removes()) {
        if (table.remove(guard, segment, bucket, control, cell, hash)) {
          return Outcome.REMOVED;
        }
      } else if (table.put(guard, segment, bucket, control, cell, hash, value)) {
        return cell == NONE ? Outcome.INSERTED : Outcome.REPLACED;
      }
    }
  }

  /**
   * Takes each step of a lookup for several keys before the next step. No load in a step depends on
   * another key's, so the processor waits for their cache misses together.
   */
  @Override
  protected int lookupAll(
      Guard guard, long[] sought, int from, int to, long[] values, boolean[] present) {
    Probes probes = guard.local(Probes.LOCAL);
    int hits = 0;
    for (int first = from; first < to; first += Probes.AT_ONCE) {
      int count = Math.min(Probes.AT_ONCE, to - first);
      for (int i = 0; i < count; i++) {
        long hash = keys.hashOf(sought[first + i]);
        probes.locate(i, table.trie.findInto(guard, Trie.FIRST_BATCH_SLOT + i, hash), hash);
      }
      for (int i = 0; i < count; i++) {
        probes.matchTags(i);
      }
      for (int i = 0; i < count; i++) {
        boolean hit = probes.read(i, values, first + i);
        present[first + i] = hit;
        hits += hit ? 1 : 0;
      }
    }
    return hits;
  }

  @Override
  public void forEach(LongLongConsumer visitor) {
    LongArrayList page = new LongArrayList();
    for (long position = FIRST; position != END; ) {
      position = visitFrom(position, page, visitor);
    }
  }

  /** A position is half a hash. No rebuild changes the order of hashes, so no key comes twice. */
  @Override
  public long visitPage(long position, LongLongConsumer visitor) {
    return visitFrom(position, new LongArrayList(), visitor);
  }

  @Override
  public void close() {
    table.close();
  }

  SegmentTable table() {
    return table;
  }

  /** Returns the address of the member that holds the hash, or null. */
  private static long search(long bucket, long control, long hash) {
    return search(bucket, control, hash, Bucket.matchesAtHome(bucket, control, hash));
  }

  private static long search(long bucket, long control, long hash, long matchesAtHome) {
    for (long left = matchesAtHome; left != 0; left &= left - 1) {
      long entry = Bucket.entryAtHome(bucket, left);
      if (Entry.hash(entry) == hash) {
        return entry;
      }
    }
    for (long left = Bucket.matchesAway(control, hash); left != 0; left &= left - 1) {
      long entry = Bucket.entry(bucket, left);
      if (Entry.hash(entry) == hash) {
        return entry;
      }
    }
    return NULL;
  }

  /** Visits the entries of a few buckets, and returns the next position. */
  private long visitFrom(long position, LongArrayList page, LongLongConsumer visitor) {
    long hash = position << 1;
    page.clear();
    try (Guard guard = enter()) {
      int buckets = 0;
      do {
        hash = copyBucket(guard, hash, page);
      } while (hash != 0 && ++buckets < BUCKETS_PER_PAGE);
    }
    for (int i = 0; i < page.size(); i += 2) {
      visitor.accept(keys.keyOf(page.getLong(i)), page.getLong(i + 1));
    }
    return hash == 0 ? END : hash >>> 1;
  }

  /**
   * Appends the hashes and values of one bucket, leaving out hashes below {@code from}. Returns the
   * first hash of the next bucket.
   */
  private long copyBucket(Guard guard, long from, LongArrayList page) {
    long segment = table.find(guard, from);
    if (!Trie.isEmpty(segment)) {
      long bucket = Segment.bucketOf(segment, from);
      int start = page.size();
      long control;
      do {
        while (page.size() > start) {
          page.popLong();
        }
        control = Bucket.control(bucket);
        for (long left = Bucket.members(control); left != 0; left &= left - 1) {
          long entry = Bucket.entry(bucket, left);
          long hash = Entry.hash(entry);
          if (Long.compareUnsigned(hash, from) >= 0) {
            page.addLong(hash);
            page.addLong(Entry.value(entry));
          }
        }
      } while (Bucket.control(bucket) != control);
    }
    return Trie.hashAfterBucket(segment, from);
  }

  /** The state of the lookups that a batch has under way. */
  private static final class Probes extends Padded {
    static final GuardLocal<Probes> LOCAL = new GuardLocal<>(Probes::new);

    /** Each lookup keeps its segment in a slot. */
    static final int AT_ONCE = Guard.SLOTS - Trie.FIRST_BATCH_SLOT;

    // A lookup is described by these words.
    private static final int HASH = 0;
    private static final int BUCKET = AT_ONCE;
    private static final int CONTROL = 2 * AT_ONCE;
    private static final int CANDIDATES = 3 * AT_ONCE;

    /** The last row is unused, and keeps the next object off these cache lines. */
    private final long[] words = new long[5 * AT_ONCE];

    void locate(int i, long segment, long hash) {
      words[HASH + i] = hash;
      words[BUCKET + i] = Trie.isEmpty(segment) ? NULL : Segment.bucketOf(segment, hash);
    }

    void matchTags(int i) {
      long bucket = words[BUCKET + i];
      if (bucket != NULL) {
        long control = Bucket.control(bucket);
        words[CONTROL + i] = control;
        words[CANDIDATES + i] = Bucket.matchesAtHome(bucket, control, words[HASH + i]);
      }
    }

    /** Tells whether the key is present, and if so stores its value. */
    boolean read(int i, long[] values, int index) {
      for (long bucket = words[BUCKET + i]; bucket != NULL; matchTags(i)) {
        long entry = search(bucket, words[CONTROL + i], words[HASH + i], words[CANDIDATES + i]);
        long value = entry == NULL ? values[index] : Entry.value(entry);
        if (Bucket.control(bucket) == words[CONTROL + i]) {
          values[index] = value;
          return entry != NULL;
        }
      }
      return false;
    }
  }
}
