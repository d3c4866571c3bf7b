package dev.reclaim.structures.chunk.shared;

import dev.reclaim.Memory;

/**
 * The layout of an inner chunk of a tree. Its keys are fixed and sorted; only its links change.
 *
 * <pre>
 *   0  state    the number of children
 *   8  pivots   the last key in each group of eight entries
 *  64  low, high
 * 128  entries  the greatest key in a child's range, the link to that child...
 * </pre>
 *
 * <p>A search counts the pivots below its key, then the keys below it in one group. The loads of
 * each round do not depend on each other, and there is no jump to mispredict. Unused pivots and
 * keys hold {@link Long#MAX_VALUE}, which is below no key.
 */
public final class Branch {
  private static final int GROUP = 8;
  private static final int PIVOTS = 5;
  private static final long ENTRIES = 128;
  private static final long ENTRY_BYTES = 16;
  private static final long LINK = 8;

  /** The cache lines of forty entries. Few branches have more, so a search prefetches no more. */
  private static final int USUAL_LINES = 10;

  /** The most children that the pivots can tell apart. */
  public static final int MAX_CHILDREN = (PIVOTS + 1) * GROUP;

  private Branch() {}

  /** Returns the size of a branch with room for this many children. */
  public static int bytes(int children) {
    return (int) (ENTRIES + inWholeGroups(children) * ENTRY_BYTES);
  }

  /** Fills a fresh branch with the children from {@code from} up to, but without, {@code to}. */
  public static void build(
      long branch, long low, long high, long[] keys, long[] children, int from, int to) {
    int count = to - from;
    Chunk.initialize(branch, Chunk.BRANCH | count, low, high);
    for (int child = 0; child < count; child++) {
      Memory.setPlain(entry(branch, child), keys[from + child]);
      Memory.setPlain(link(branch, child), children[from + child]);
    }
    for (int unused = count; unused < inWholeGroups(count); unused++) {
      Memory.setPlain(entry(branch, unused), Long.MAX_VALUE);
    }
    for (int group = 0; group < PIVOTS; group++) {
      int last = from + (group + 1) * GROUP - 1;
      Memory.setPlain(pivot(branch, group), last < to ? keys[last] : Long.MAX_VALUE);
    }
  }

  /** Returns the number of children. */
  public static int count(long branch) {
    return (int) Memory.getPlain(branch + Chunk.STATE);
  }

  /** Returns the greatest key in the child's range. */
  public static long key(long branch, int child) {
    return Memory.getPlain(entry(branch, child));
  }

  /** Returns the address of the link to a child. */
  public static long link(long branch, int child) {
    return entry(branch, child) + LINK;
  }

  /** Starts to load the entries of a branch of the largest size, along with its pivots. */
  public static void prefetch(long branch) {
    Chunk.prefetch(branch + ENTRIES, USUAL_LINES);
  }

  /** Returns the first child whose key is at least this one. The last child's key must be. */
  public static int childFor(long branch, long key) {
    long groups = 0;
    for (int group = 0; group < PIVOTS; group++) {
      groups += Chunk.oneIfLess(Memory.getPlain(pivot(branch, group)), key);
    }
    int first = (int) groups * GROUP;
    long group = entry(branch, first);
    long children = 0;
    for (int child = 0; child < GROUP - 1; child++) {
      children += Chunk.oneIfLess(Memory.getPlain(group + child * ENTRY_BYTES), key);
    }
    return first + (int) children;
  }

  static boolean isFrozen(long branch) {
    return ChunkLink.isFrozen(Memory.getVolatile(link(branch, 0)));
  }

  /** Freezes every link, from the first on; returns true if this call froze the first. */
  public static boolean freeze(long branch) {
    boolean began = !ChunkLink.isFrozen(ChunkLink.freeze(link(branch, 0)));
    for (int child = 1, count = count(branch); child < count; child++) {
      ChunkLink.freeze(link(branch, child));
    }
    return began;
  }

  private static int inWholeGroups(int children) {
    return (children + GROUP - 1) / GROUP * GROUP;
  }

  private static long entry(long branch, int child) {
    return branch + ENTRIES + child * ENTRY_BYTES;
  }

  private static long pivot(long branch, int group) {
    return branch + Chunk.DIRECTORY + (long) group * Long.BYTES;
  }
}
