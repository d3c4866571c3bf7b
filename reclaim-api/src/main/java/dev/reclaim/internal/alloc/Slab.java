package dev.reclaim.internal.alloc;

import dev.reclaim.Ref;
import dev.reclaim.internal.Monitor;
import dev.reclaim.internal.os.NativeMemory;
import java.util.function.LongConsumer;
import org.agrona.BitUtil;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * One Agrona buffer of nodes of one size, followed by a bitmap in which a set bit means that the
 * node is taken. Free nodes hold nothing, so their pages can be given to the system.
 *
 * <p>A thread touches the buffer only while it has a node of it, or a claim on one in {@link
 * Spans}. Whoever has seized every span can therefore unmap the slab at once.
 */
final class Slab {
  final int nodes;
  final Mapping mapping;

  private final int stride;
  private final int headerBytes;
  private final int bitmapOffset;
  private final Spans spans;
  private final UnsafeBuffer buffer = new UnsafeBuffer(0, 0);

  /** Describes a slab, which has no memory until {@link #map}. */
  Slab(int nodes, int stride, PoolSpec spec, boolean hugePages, Occupancy occupancy) {
    this.nodes = nodes;
    this.stride = stride;
    headerBytes = spec.headerBytes();
    bitmapOffset = nodes * stride;
    spans = new Spans(nodes, stride, occupancy);
    // Starts on a cache line, so that nodes whose stride divides a line never straddle two.
    int alignment = Math.max(spec.alignment(), BitUtil.CACHE_LINE_LENGTH);
    mapping = new Mapping(wordOf(nodes - 1) + Long.BYTES, headerBytes, alignment, hugePages);
  }

  /** Obtains the memory, or returns false if the system refuses. */
  boolean map() {
    if (!mapping.map()) {
      return false;
    }
    buffer.wrap(mapping.start(), wordOf(nodes - 1) + Long.BYTES);
    buffer.setMemory(bitmapOffset, buffer.capacity() - bitmapOffset, (byte) 0);
    return true;
  }

  long firstNode() {
    return buffer.addressOffset();
  }

  boolean contains(long address) {
    return address >= firstNode() && address < firstNode() + bitmapOffset;
  }

  /** Returns the number of the node at or just before an address that this slab contains. */
  int indexOf(long address) {
    return (int) (address - firstNode()) / stride;
  }

  long addressOf(int index) {
    return firstNode() + (long) index * stride;
  }

  /** Moves up to {@code wanted} free nodes to a list, lowest first, and returns how many. */
  int take(FreeLists into, int sizeClass, int wanted) {
    int taken = 0;
    while (taken < wanted) {
      int span = spans.firstStocked();
      if (span == Spans.NONE) {
        break;
      }
      int claimed = spans.claim(span, wanted - taken);
      fetch(span, claimed, into, sizeClass);
      taken += claimed;
    }
    return taken;
  }

  /**
   * Finds the nodes of a claim. They exist, but may move as others take and give, so it circles.
   */
  private void fetch(int span, int claimed, FreeLists into, int sizeClass) {
    int first = span << spans.shift;
    int end = first + spans.nodesIn(span);
    int index = first;
    for (int left = claimed; left > 0; ) {
      long inSpan = -1L >>> (Long.SIZE - Math.min(Long.SIZE, end - index)) << index;
      long seen = buffer.getLongVolatile(wordOf(index));
      long chosen = lowestBits(~seen & inSpan, left);
      if (chosen == 0) {
        index = index + Long.SIZE < end ? index + Long.SIZE : first;
      } else if (buffer.compareAndSetLong(wordOf(index), seen, seen | chosen)) {
        for (; chosen != 0; chosen &= chosen - 1, left--) {
          into.push(
              sizeClass, addressOf((index & -Long.SIZE) + Long.numberOfTrailingZeros(chosen)));
        }
      }
    }
  }

  private static long lowestBits(long bits, int most) {
    if (Long.bitCount(bits) <= most) {
      return bits;
    }
    long rest = bits;
    for (int i = 0; i < most; i++) {
      rest &= rest - 1;
    }
    return bits ^ rest;
  }

  /**
   * Takes back the list's top node, which must be one of this slab's, and up to {@code most - 1}
   * after it that are its neighbours and so cost no more atomic instructions. Returns how many.
   */
  int giveRun(FreeLists from, int sizeClass, int most) {
    int index = indexOf(from.pop(sizeClass));
    int neighbourShift = Math.min(spans.shift, Integer.numberOfTrailingZeros(Long.SIZE));
    long bits = 1L << index;
    int given = 1;
    for (long next = from.top(sizeClass);
        given < most
            && next != Ref.NULL
            && contains(next)
            && (indexOf(next) ^ index) >> neighbourShift == 0;
        next = from.top(sizeClass), given++) {
      bits |= 1L << indexOf(from.pop(sizeClass));
    }
    markFree(index, bits);
    return given;
  }

  void give(long node) {
    int index = indexOf(node);
    markFree(index, 1L << index);
  }

  /** Counts only the bits that it clears, so that a node freed twice cannot uncover a claim. */
  private void markFree(int index, long bits) {
    long seen;
    do {
      seen = buffer.getLongVolatile(wordOf(index));
    } while (!buffer.compareAndSetLong(wordOf(index), seen, seen & ~bits));
    if ((seen & bits) != 0) {
      spans.restock(index >> spans.shift, Long.bitCount(seen & bits));
    }
  }

  /** Tells whether a span is empty and still takes physical memory. */
  boolean hasWaste() {
    for (int span = 0; span < spans.count; span++) {
      if (spans.isWasted(span)) {
        return true;
      }
    }
    return false;
  }

  /** Claims every node, if all have been free since that time. The caller then unmaps the slab. */
  boolean seizeWhole(long idleSince) {
    for (int span = 0; span < spans.count; span++) {
      if (!spans.isIdle(span, idleSince)) {
        return false;
      }
    }
    int seized = seizeRun(0, idleSince, spans.count);
    if (seized < spans.count) {
      restockFirst(seized);
    }
    return seized == spans.count;
  }

  /** Undoes {@link #seizeWhole}. */
  void restockWhole() {
    restockFirst(spans.count);
  }

  private void restockFirst(int seized) {
    for (int span = 0; span < seized; span++) {
      spans.restock(span, spans.nodesIn(span));
    }
  }

  /**
   * Gives the system the pages of spans that have been empty since that time. Stops soon after
   * {@code limit} bytes, and returns how many it gave.
   */
  long purge(long idleSince, long limit) {
    if (!NativeMemory.CAN_PURGE || Monitor.ON) { // Checked mode reads what it left in free nodes.
      return 0;
    }
    long spanBytes = (long) stride << spans.shift;
    long purged = 0;
    for (int span = 0; span < spans.count && purged < limit; span++) {
      if (spans.isWasted(span) && spans.isIdle(span, idleSince)) {
        // Spans are not aligned to pages, so the run takes in an idle neighbour on each side.
        int first = span > 0 && spans.isIdle(span - 1, idleSince) ? span - 1 : span;
        int last = span;
        while (last + 1 < spans.count
            && spans.isWasted(last)
            && spans.isIdle(last + 1, idleSince)
            && (last - span) * spanBytes < limit - purged) {
          last++;
        }
        int end = seizeRun(first, idleSince, last + 1);
        purgeSeized(first, end);
        purged += (end - first) * spanBytes;
        span = Math.max(span, end - 1);
      }
    }
    return purged;
  }

  /** Seizes spans from {@code first} until one refuses, and returns the first that it has not. */
  private int seizeRun(int first, long idleSince, int end) {
    int span = first;
    while (span < end && spans.seize(span, idleSince)) {
      span++;
    }
    return span;
  }

  private void purgeSeized(int first, int end) {
    if (first < end) {
      long from = addressOf(first << spans.shift);
      long to = addressOf(Math.min(nodes, end << spans.shift));
      mapping.purge(from - headerBytes, to - from);
      for (int span = first; span < end; span++) {
        spans.restockPurged(span);
      }
    }
  }

  /** Visits the nodes that are taken. No other thread may be using the slab. */
  void forEachTaken(LongConsumer visitor) {
    for (int index = 0; index < nodes; index += Long.SIZE) {
      for (long bits = buffer.getLong(wordOf(index)); bits != 0; bits &= bits - 1) {
        visitor.accept(addressOf(index + Long.numberOfTrailingZeros(bits)));
      }
    }
  }

  private int wordOf(int index) {
    return bitmapOffset + index / Long.SIZE * Long.BYTES;
  }
}
