package dev.reclaim.structures.hash.freezable;

import static dev.reclaim.Ref.NULL;
import static dev.reclaim.structures.hash.freezable.LinkState.MOVED;
import static dev.reclaim.structures.hash.freezable.LinkState.UNFILLED;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;

/**
 * A map's tables. A table is a small header over a radix tree of fixed-size pages, whose leaves
 * hold the links to the buckets. Pages are added when first needed and retired one at a time, so no
 * operation creates or frees a whole table.
 *
 * <p>A page is unlinked only when all its links are {@link LinkState#MOVED}, and a header only when
 * its link to the top page is. So a link that still names a node proves that the node is not
 * retired, and a descent needs no confirmation.
 */
final class Tables {
  static final int HEADER_SIZE = 40;

  private static final int BITS = 0;
  private static final int TOP_SHIFT = 8;
  private static final int TOP_PAGE = 16;
  private static final int PREDECESSOR = 24;
  private static final int SWEPT = 32;

  private final NodePool headers;
  private final NodePool pages;
  private final int pageBits;

  Tables(NodePool headers, NodePool pages, TableShape shape) {
    this.headers = headers;
    this.pages = pages;
    this.pageBits = shape.pageBits();
  }

  /** Returns the base-2 logarithm of the number of buckets. */
  static int bits(long table) {
    return (int) Memory.getPlain(table + BITS);
  }

  /** Returns the number of hashes that one bucket covers. */
  static long span(long table) {
    return KeyHash.LIMIT >>> bits(table);
  }

  /** Returns the link to the table that this one is replacing, which holds null once it has. */
  static long predecessorLink(long table) {
    return table + PREDECESSOR;
  }

  /** Returns the address of the hash below which the predecessor is known to be dismantled. */
  static long sweptWord(long table) {
    return table + SWEPT;
  }

  /** Allocates a table that has no pages yet. */
  long create(Guard guard, int bits, long predecessor) {
    long table = guard.allocateFromReserve(headers);
    Memory.setPlain(table + BITS, bits);
    Memory.setPlain(table + TOP_SHIFT, (long) Math.max(0, bits - 1) / pageBits * pageBits);
    Memory.setPlain(table + TOP_PAGE, UNFILLED);
    Memory.setPlain(table + PREDECESSOR, predecessor);
    Memory.setPlain(table + SWEPT, 0);
    return table;
  }

  /** Allocates a map's first table, which is one page of empty buckets. */
  long createFirst(Guard guard, int bits) {
    long table = create(guard, bits, NULL);
    Memory.setPlain(table + TOP_PAGE, newPage(guard, LinkState.EMPTY));
    return table;
  }

  /** Frees a table from {@link #create} that was never published. */
  void discard(Guard guard, long table) {
    guard.discard(headers, table);
  }

  /** Retires a table whose pages are gone. */
  void retire(Guard guard, long table) {
    guard.retire(headers, table);
  }

  /**
   * Returns the address of the link to the hash's bucket, which may be touched until the next
   * descent. If a page on the way is missing, returns its state instead: unfilled or moved.
   */
  long find(Guard guard, long table, long hash) {
    return descend(guard, table, index(table, hash), 0);
  }

  /** Like {@link #find}, but adds the pages that are unfilled. */
  long findOrAddPages(Guard guard, long table, long hash) {
    long index = index(table, hash);
    long link = descend(guard, table, index, 0);
    if (link != UNFILLED) {
      return link;
    }
    for (int shift = topShift(table); shift >= 0; shift -= pageBits) {
      long pageLink = descend(guard, table, index, shift + pageBits);
      if (pageLink != MOVED && Memory.getVolatile(pageLink) == UNFILLED) {
        long page = newPage(guard, UNFILLED);
        if (!Memory.compareAndSet(pageLink, UNFILLED, page)) {
          guard.discard(pages, page);
        }
      }
    }
    return descend(guard, table, index, 0);
  }

  /** Retires the pages that end just below a hash, given that every bucket below it has moved. */
  void retirePagesEndingAt(Guard guard, long table, long hash) {
    long end = index(table, hash);
    for (int shift = 0; shift <= topShift(table); shift += pageBits) {
      long bucketsUnderPage = 1L << (shift + pageBits);
      if (end % bucketsUnderPage != 0 && hash != KeyHash.LIMIT) {
        return;
      }
      long pageLink = descend(guard, table, end - 1, shift + pageBits);
      long page = pageLink == MOVED ? MOVED : Memory.getVolatile(pageLink);
      if (page != MOVED && Memory.compareAndSet(pageLink, page, MOVED)) {
        guard.retire(pages, page);
      }
    }
  }

  /** Frees a table in a teardown: first the buckets, then each level of pages, then the header. */
  void free(long table, Buckets buckets) {
    long size = 1L << bits(table);
    for (int level = 0; level <= topShift(table) + pageBits; level += pageBits) {
      for (long index = 0; index < size; index += 1L << level) {
        long child = Memory.getPlain(table + TOP_PAGE);
        for (int shift = topShift(table); shift >= level && LinkState.isAddress(child); ) {
          child = Memory.getPlain(linkIn(child, index, shift));
          shift -= pageBits;
        }
        if (level == 0) {
          buckets.free(child);
        } else if (LinkState.isAddress(child)) {
          pages.free(child);
        }
      }
    }
    headers.free(table);
  }

  /**
   * Like {@link #find}, but may stop above the leaves. It returns the link that is chosen by the
   * index's bits from {@code lastShift} up.
   */
  private long descend(Guard guard, long table, long index, int lastShift) {
    long link = table + TOP_PAGE;
    int slot = Slot.PAGE_PAIR;
    for (int shift = topShift(table); shift >= lastShift; shift -= pageBits) {
      long page = guard.protect(slot, link);
      if (!LinkState.isAddress(page)) {
        return page;
      }
      link = linkIn(page, index, shift);
      slot = Slot.other(slot);
    }
    return link;
  }

  private long newPage(Guard guard, long state) {
    long page = guard.allocateFromReserve(pages);
    for (int i = 0; i < 1 << pageBits; i++) {
      Memory.setPlain(page + (long) i * Long.BYTES, state);
    }
    return page;
  }

  private long linkIn(long page, long index, int shift) {
    return page + ((index >>> shift) & ((1L << pageBits) - 1)) * Long.BYTES;
  }

  private static long index(long table, long hash) {
    return hash >>> (KeyHash.BITS - bits(table));
  }

  /** Returns the position in an index of the bits that the top page uses. */
  private static int topShift(long table) {
    return (int) Memory.getPlain(table + TOP_SHIFT);
  }
}
