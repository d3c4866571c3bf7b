package dev.reclaim.structures.chunk.bytes;

import dev.reclaim.Memory;
import dev.reclaim.structures.chunk.shared.Branch;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.support.ByteKey;

/**
 * The layout of a {@link Branch} of bytes. A <i>separator</i> is the bound between two children.
 *
 * <pre>
 *  64  low, high   two {@link Bound}s
 *  80  prefixes    the length of the prefix of the bounds, and that of the separators
 *  88  length      that of the block
 * 128  entries     the head of the separator above a child, the link to that child...
 *      separators  a {@link Bound} for each
 *      the bytes of the two bounds and of the separators
 * </pre>
 *
 * <p>A <i>head</i> is the eight bytes that follow the separators' prefix, as a number. A search
 * among the heads is that of a tree of {@code long}s. It reads a separator only where heads tie.
 */
final class ByteBranch {
  private static final long PREFIXES = Chunk.OWN_WORDS;
  private static final long LENGTH = Chunk.OWN_WORDS + 8;

  /** Skipping bytes that the bounds do not share costs a comparison, which a few are not worth. */
  private static final int WORTH_SKIPPING = 4;

  private ByteBranch() {}

  /**
   * Returns the size of a branch with the loaded children from {@code from} to before the other.
   */
  static int bytes(ChunkRange range, Parts children, int from, int to) {
    int bytes = textStart(to - from) + range.bytes();
    for (int child = from + 1; child < to; child++) {
      bytes += Bound.length(children.lowerBound(child));
    }
    return bytes;
  }

  static void initialize(long branch, int length) {
    Memory.setPlain(branch + LENGTH, length);
  }

  static int length(long branch) {
    return (int) Memory.getPlain(branch + LENGTH);
  }

  /** Fills a fresh branch. The two arrays are scratch space for a number for each child. */
  static void build(
      long branch, ChunkRange range, Parts children, int from, int to, long[] heads, long[] links) {
    int count = to - from;
    int start = textStart(count);
    int offset = start + range.bytes();
    for (int child = 1; child < count; child++) {
      long source = children.lowerBound(from + child);
      int length = Bound.length(source);
      Memory.copy(Bound.address(children.chunk(from + child), source), branch + offset, length);
      Memory.setPlain(separatorWord(branch, count, child - 1), Bound.of(offset, length));
      offset += length;
    }
    int known = range.prefixLength();
    int shared = sharedBySeparators(branch, count, known);
    int skipped = shared - known < WORTH_SKIPPING ? known : shared;
    Memory.setPlain(branch + PREFIXES, (long) known << Integer.SIZE | skipped);
    for (int child = 0; child < count; child++) {
      heads[child] = child < count - 1 ? head(branch, count, child, skipped) : Long.MAX_VALUE;
      links[child] = children.child(from + child);
    }
    long low = range.writeLow(branch, start);
    Branch.build(branch, low, range.writeHigh(branch, start), heads, links, 0, count);
  }

  private static int sharedBySeparators(long branch, int count, int known) {
    long first = Memory.getPlain(separatorWord(branch, count, 0));
    long last = Memory.getPlain(separatorWord(branch, count, count - 2));
    int most = Math.min(Bound.length(first), Bound.length(last));
    int shared = known;
    while (shared < most
        && Memory.getByte(Bound.address(branch, first) + shared)
            == Memory.getByte(Bound.address(branch, last) + shared)) {
      shared++;
    }
    return shared;
  }

  private static long head(long branch, int count, int child, int skipped) {
    long separator = Memory.getPlain(separatorWord(branch, count, child));
    long address = Bound.address(branch, separator) + skipped;
    return signed(Memory.getBigEndian(address, Bound.length(separator) - skipped));
  }

  /** Returns the lower bound of a child's range, as a {@link Bound} in the branch. */
  static long lowerBound(long branch, int child) {
    return child == 0 ? Chunk.low(branch) : separatorAbove(branch, child - 1);
  }

  /**
   * Returns the child whose range has the key, which must be in the branch's range.
   *
   * @param justBelow looks instead for the greatest keys that are less than this one, which may
   *     then be the branch's upper bound
   */
  static int childFor(long branch, ByteKey key, boolean justBelow) {
    long prefixes = Memory.getPlain(branch + PREFIXES);
    int known = (int) (prefixes >>> Integer.SIZE);
    int skipped = (int) prefixes;
    if (skipped > known) {
      long prefix = Bound.address(branch, separatorAbove(branch, 0));
      int compared = Math.min(skipped, key.length()) - known;
      int order = Memory.compare(prefix + known, skipped - known, key.array(), known, compared);
      if (order != 0) {
        return order > 0 ? 0 : Branch.count(branch) - 1;
      }
    }
    long head = signed(key.head(skipped));
    int child = Branch.childFor(branch, head);
    return Branch.key(branch, child) == head
        ? breakTie(branch, child, head, key, skipped, justBelow)
        : child;
  }

  /** Searches the separators from the first one that has the key's head. */
  private static int breakTie(
      long branch, int first, long head, ByteKey key, int skipped, boolean justBelow) {
    int low = first;
    int high =
        head == Long.MAX_VALUE ? Branch.count(branch) - 1 : Branch.childFor(branch, head + 1);
    while (low < high) {
      int middle = (low + high) >>> 1;
      int order = Bound.compare(key, skipped, branch, separatorAbove(branch, middle));
      if (order < 0 || (order == 0 && justBelow)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Turns unsigned order into signed. */
  private static long signed(long head) {
    return head ^ Long.MIN_VALUE;
  }

  private static long separatorAbove(long branch, int child) {
    return Memory.getPlain(separatorWord(branch, Branch.count(branch), child));
  }

  private static long separatorWord(long branch, int count, int child) {
    return branch + Branch.bytes(count) + (long) child * Long.BYTES;
  }

  private static int textStart(int count) {
    return Branch.bytes(count) + (count - 1) * Long.BYTES;
  }
}
