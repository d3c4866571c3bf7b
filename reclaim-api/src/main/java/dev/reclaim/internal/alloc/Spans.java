package dev.reclaim.internal.alloc;

import java.util.concurrent.atomic.AtomicLongArray;

/**
 * The descriptors of one slab's spans. A span is a run of nodes that covers 16 to 32 KiB, or one
 * node that is larger. Its descriptor counts its free nodes.
 *
 * <p>A thread {@linkplain #claim claims} nodes here before it looks for them in the slab, and
 * {@linkplain #restock restocks} only after it has marked them free there. So every claim is
 * covered, and whoever claims all the nodes of a span has that memory to itself. The descriptors
 * are on the heap, where they can be read even after the slab has been unmapped.
 */
final class Spans {
  static final int NONE = -1;

  private static final int SPAN_BYTES = 16 << 10;

  // A descriptor is the count of free nodes, two flags, and the time at which the span emptied.
  private static final long FREE_MASK = (1 << 16) - 1;
  private static final long NEVER_USED = 1 << 16;
  private static final long PURGED = 1 << 17;
  private static final int TIME_SHIFT = 18;

  /** A span has two to the power of this many nodes, unless it is the last. */
  final int shift;

  final int count;

  private final int nodes;
  private final Occupancy occupancy;
  private final AtomicLongArray descriptors;

  // Hints that spare a search the full spans: a bit for each span, and one for all. A giver sets
  // them after it restocks. A taker clears one and then looks again, so no restocking is missed.
  private final AtomicLongArray stocked;
  private volatile boolean anyStocked = true;

  Spans(int nodes, int stride, Occupancy occupancy) {
    this.nodes = nodes;
    this.occupancy = occupancy;
    shift = Integer.SIZE - Integer.numberOfLeadingZeros((SPAN_BYTES - 1) / stride);
    count = ((nodes - 1) >> shift) + 1;
    descriptors = new AtomicLongArray(count);
    stocked = new AtomicLongArray((count + Long.SIZE - 1) / Long.SIZE);
    for (int span = 0; span < count; span++) {
      descriptors.set(span, NEVER_USED | nodesIn(span));
      markStocked(span);
    }
  }

  int nodesIn(int span) {
    return Math.min(1 << shift, nodes - (span << shift));
  }

  /** Returns the first span that seems to have a free node, or {@link #NONE}. */
  int firstStocked() {
    if (!anyStocked) {
      return NONE;
    }
    int span = firstMarked();
    if (span == NONE) {
      anyStocked = false;
      span = firstMarked();
      if (span != NONE) {
        anyStocked = true;
      }
    }
    return span;
  }

  private int firstMarked() {
    for (int word = 0; word < stocked.length(); word++) {
      long bits = stocked.get(word);
      if (bits != 0) {
        return word * Long.SIZE + Long.numberOfTrailingZeros(bits);
      }
    }
    return NONE;
  }

  /** Claims up to {@code wanted} free nodes of the span, and returns how many. */
  int claim(int span, int wanted) {
    for (long seen = descriptors.get(span); free(seen) > 0; seen = descriptors.get(span)) {
      int claimed = Math.min(wanted, free(seen));
      if (descriptors.compareAndSet(span, seen, free(seen) - claimed)) {
        countAsResident(span, seen);
        return claimed;
      }
    }
    unmarkStocked(span);
    return 0;
  }

  /** Adds nodes that have been marked free in the slab. */
  void restock(int span, int returned) {
    long seen;
    long free;
    boolean emptied;
    do {
      seen = descriptors.get(span);
      free = seen + returned;
      emptied = free == nodesIn(span);
    } while (!descriptors.compareAndSet(
        span, seen, emptied ? Trimmer.now() << TIME_SHIFT | free : free));
    markStocked(span);
    if (emptied) {
      occupancy.onEmptySpan.run();
    }
  }

  /** Tells whether the span is empty and still takes physical memory. */
  boolean isWasted(int span) {
    long seen = descriptors.get(span);
    return free(seen) == nodesIn(span) && (seen & (NEVER_USED | PURGED)) == 0;
  }

  /** Tells whether the span has been empty since that time. */
  boolean isIdle(int span, long since) {
    return isIdle(span, descriptors.get(span), since);
  }

  private boolean isIdle(int span, long descriptor, long since) {
    return free(descriptor) == nodesIn(span) && descriptor >>> TIME_SHIFT <= Math.max(0, since);
  }

  /** Claims every node of a span that has been empty since that time. */
  boolean seize(int span, long since) {
    long seen = descriptors.get(span);
    if (isIdle(span, seen, since) && descriptors.compareAndSet(span, seen, 0)) {
      countAsResident(span, seen);
      return true;
    }
    return false;
  }

  /** Ends the seizure of a span whose pages have been given to the system. */
  void restockPurged(int span) {
    occupancy.resident.addAndGet(-nodesIn(span));
    occupancy.purged.addAndGet(nodesIn(span));
    descriptors.set(span, PURGED | nodesIn(span));
    markStocked(span);
  }

  private void countAsResident(int span, long descriptorBefore) {
    if ((descriptorBefore & (NEVER_USED | PURGED)) != 0) {
      occupancy.resident.addAndGet(nodesIn(span));
      if ((descriptorBefore & PURGED) != 0) {
        occupancy.purged.addAndGet(-nodesIn(span));
      }
    }
  }

  private void markStocked(int span) {
    int word = span / Long.SIZE;
    long bits;
    do {
      bits = stocked.get(word);
    } while ((bits & 1L << span) == 0 && !stocked.compareAndSet(word, bits, bits | 1L << span));
    if (!anyStocked) {
      anyStocked = true;
    }
  }

  private void unmarkStocked(int span) {
    int word = span / Long.SIZE;
    long bits = stocked.get(word);
    if (stocked.compareAndSet(word, bits, bits & ~(1L << span))
        && free(descriptors.get(span)) > 0) {
      markStocked(span);
    }
  }

  private static int free(long descriptor) {
    return (int) (descriptor & FREE_MASK);
  }
}
