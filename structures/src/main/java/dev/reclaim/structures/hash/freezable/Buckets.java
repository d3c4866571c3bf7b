package dev.reclaim.structures.hash.freezable;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Ref;
import dev.reclaim.structures.support.Found;

/**
 * A map's buckets. A bucket is an immutable chain of nodes, nearly always of one, that is built,
 * replaced and retired whole.
 *
 * <p>A method that reads a bucket takes the reference that was protected in {@link Slot#BUCKET},
 * marks included, and the link that it came from. A later node of the chain is safe to read if,
 * after it was protected, that link still holds the same reference.
 */
final class Buckets {
  /** What a search of a bucket came to. */
  enum Search {
    PRESENT,
    ABSENT,
    /** The link changed before the end of the chain was reached. */
    STALE
  }

  /** The next node of the chain, with this node's number of entries as its marks. */
  private static final int NEXT_AND_COUNT = 0;

  private static final int ENTRIES = 8;
  private static final int KEY = 0;
  private static final int VALUE = 8;
  private static final int ENTRY_SIZE = 16;

  private final NodePool nodes;
  private final KeyHash hashes;
  private final int nodeEntries;

  Buckets(NodePool nodes, KeyHash hashes, TableShape shape) {
    this.hashes = hashes;
    this.nodes = nodes;
    this.nodeEntries = shape.nodeEntries();
  }

  static int nodeSize(TableShape shape) {
    return ENTRIES + shape.nodeEntries() * ENTRY_SIZE;
  }

  /** Looks for the key, and records its entry if it is present. */
  static Search search(Guard guard, long link, long bucket, long key, Found found) {
    long node = Ref.address(bucket);
    for (int slot = Slot.OVERFLOW_PAIR; node != NULL; slot = Slot.other(slot)) {
      for (long entry = node + ENTRIES, end = end(node); entry < end; entry += ENTRY_SIZE) {
        if (Memory.getPlain(entry + KEY) == key) {
          found.set(key, Memory.getPlain(entry + VALUE));
          return Search.PRESENT;
        }
      }
      node = protectNext(guard, slot, node);
      if (isUnsafe(guard, node, link, bucket)) {
        return Search.STALE;
      }
    }
    return Search.ABSENT;
  }

  /** Appends the bucket's entries; returns false if the link changed before all were read. */
  static boolean copy(Guard guard, long link, long bucket, EntryBuffer entries) {
    long node = Ref.address(bucket);
    for (int slot = Slot.OVERFLOW_PAIR; node != NULL; slot = Slot.other(slot)) {
      for (long entry = node + ENTRIES, end = end(node); entry < end; entry += ENTRY_SIZE) {
        entries.add(Memory.getPlain(entry + KEY), Memory.getPlain(entry + VALUE));
      }
      node = protectNext(guard, slot, node);
      if (isUnsafe(guard, node, link, bucket)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Replaces what the link holds by a new bucket of the entries from index {@code from} up to
   * {@code to}, and retires the old one. Nothing changes if the link is not {@code expected}, or if
   * an allocation fails.
   */
  boolean replace(
      Guard guard,
      long link,
      long expected,
      EntryBuffer entries,
      int from,
      int to,
      boolean reserve) {
    long chain = build(guard, entries, from, to, reserve);
    // No handler covers the CAS, so an error can leak the chain but never free a published one.
    if (!Memory.compareAndSet(link, expected, reference(chain, entries, from, to))) {
      discard(guard, chain);
      return false;
    }
    retire(guard, expected);
    return true;
  }

  /** Returns a private chain of nodes, which is null if there are no entries. */
  private long build(Guard guard, EntryBuffer entries, int from, int to, boolean reserve) {
    long chain = NULL;
    try {
      // Back to front, so that only the last node is partly full.
      for (int end = to; end > from; ) {
        int count = end - from <= nodeEntries ? end - from : (end - from - 1) % nodeEntries + 1;
        long node = reserve ? guard.allocateFromReserve(nodes) : guard.allocate(nodes);
        end -= count;
        init(node, chain, entries, end, count);
        chain = node;
      }
      return chain;
    } catch (RuntimeException | Error e) {
      discard(guard, chain);
      throw e;
    }
  }

  /** Retires a bucket that this thread has unlinked, and that is still in {@link Slot#BUCKET}. */
  void retire(Guard guard, long bucket) {
    long node = Ref.address(bucket);
    for (int slot = Slot.OVERFLOW_PAIR; node != NULL; slot = Slot.other(slot)) {
      long next = protectNext(guard, slot, node); // Needs no confirming: nobody else retires it.
      guard.retire(nodes, node);
      node = next;
    }
  }

  /** Frees a bucket in a teardown. */
  void free(long bucket) {
    long node = Ref.address(bucket);
    while (node != NULL) {
      long next = next(node);
      nodes.free(node);
      node = next;
    }
  }

  private long reference(long chain, EntryBuffer entries, int from, int to) {
    long marks = 0;
    for (int i = from; i < to; i++) {
      marks |= LinkState.parityMark(hashes.of(entries.key(i)));
    }
    return chain == NULL ? LinkState.EMPTY : chain | marks;
  }

  private void discard(Guard guard, long chain) {
    long node = chain;
    while (node != NULL) {
      long next = next(node);
      guard.discard(nodes, node);
      node = next;
    }
  }

  private static void init(long node, long next, EntryBuffer entries, int from, int count) {
    Memory.setPlain(node + NEXT_AND_COUNT, next | count);
    long entry = node + ENTRIES;
    for (int i = from; i < from + count; i++, entry += ENTRY_SIZE) {
      Memory.setPlain(entry + KEY, entries.key(i));
      Memory.setPlain(entry + VALUE, entries.value(i));
    }
  }

  /** Returns the address after the node's last entry. */
  private static long end(long node) {
    return node + ENTRIES + (Memory.getPlain(node + NEXT_AND_COUNT) & Ref.MARKS) * ENTRY_SIZE;
  }

  private static long next(long node) {
    return Ref.address(Memory.getPlain(node + NEXT_AND_COUNT));
  }

  private static long protectNext(Guard guard, int slot, long node) {
    return next(node) == NULL ? NULL : Ref.address(guard.protect(slot, node + NEXT_AND_COUNT));
  }

  private static boolean isUnsafe(Guard guard, long overflowNode, long link, long bucket) {
    return overflowNode != NULL && guard.mustConfirm() && Memory.getVolatile(link) != bucket;
  }
}
