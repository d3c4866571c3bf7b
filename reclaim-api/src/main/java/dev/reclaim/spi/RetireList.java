package dev.reclaim.spi;

import dev.reclaim.NodePool;
import dev.reclaim.internal.alloc.SpillQueue;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A queue of retired nodes, each with its pool and its times of birth and retirement. It cannot be
 * kept in the nodes themselves, because other threads may still be reading them.
 *
 * <p>The oldest few thousand entries are in a ring on the heap. The rest of a long backlog, and
 * whatever arrives while the heap is full, wait in native memory until the ring is empty. So adding
 * needs no heap, a stall cannot fill the heap, and a steady flow allocates nothing.
 *
 * <p>Not thread-safe. The caller must guarantee that the list is not empty when it asks for the
 * oldest node.
 */
public final class RetireList extends Padded {
  private static final int FIRST_RING = 64;
  private static final int LARGEST_RING = 4096;

  // The words of an entry. A spilled one has its pool's key as a fourth.
  private static final int NODE = 0;
  private static final int BIRTH = 1;
  private static final int RETIREMENT = 2;
  private static final int WORDS = 3;
  private static final int POOL_KEY = 3;

  // The entries ever removed from the ring and added to it. The low bits are their positions.
  private long removed;
  private long added;

  @SuppressWarnings("unused")
  private long q1, q2, q3, q4, q5, q6, q7;

  private NodePool[] pools = new NodePool[FIRST_RING];
  private long[] words = new long[WORDS * FIRST_RING];
  private final SpillQueue spilled = new SpillQueue();

  /** The reclaimer of the spilled entries' pools, once there has been one. */
  private @Nullable AbstractReclaimer<?> owner;

  /** Creates an empty list. */
  public RetireList() {}

  /** Returns the number of nodes. */
  public long size() {
    return added - removed + spilled.size();
  }

  /** Tells whether there are no nodes. */
  public boolean isEmpty() {
    return added == removed && spilled.size() == 0;
  }

  /** Appends a node. It throws {@link OutOfMemoryError} only if heap and system both refuse. */
  public void add(NodePool pool, long node, long birth, long retirement) {
    if (added - removed < pools.length && spilled.size() == 0) {
      addToRing(pool, node, birth, retirement);
    } else {
      addBeyondRing(pool, node, birth, retirement);
    }
  }

  private void addToRing(NodePool pool, long node, long birth, long retirement) {
    int index = (int) added & (pools.length - 1);
    if (pools[index] != pool) { // Often false, which spares the collector's write barrier.
      pools[index] = pool;
    }
    words[WORDS * index + NODE] = node;
    words[WORDS * index + BIRTH] = birth;
    words[WORDS * index + RETIREMENT] = retirement;
    added++;
  }

  private void addBeyondRing(NodePool pool, long node, long birth, long retirement) {
    boolean grown = spilled.size() == 0 && pools.length < LARGEST_RING && tryToDouble();
    if (!grown) {
      if (spill(pool, node, birth, retirement)) {
        return;
      }
      // The order must be kept, so all that is spilled comes back first.
      resize(Math.toIntExact(2 * Long.highestOneBit(size())));
      unspill();
    }
    addToRing(pool, node, birth, retirement);
  }

  private boolean tryToDouble() {
    try {
      resize(2 * pools.length);
      return true;
    } catch (OutOfMemoryError e) {
      return false;
    }
  }

  private boolean spill(NodePool pool, long node, long birth, long retirement) {
    if (!(pool instanceof ManagedPool managed) || (owner != null && owner != managed.reclaimer)) {
      return false;
    }
    owner = managed.reclaimer;
    return spilled.add(owner.pools.context, node, birth, retirement, managed.key);
  }

  private void resize(int capacity) {
    NodePool[] newPools = new NodePool[capacity];
    long[] newWords = new long[Math.multiplyExact(WORDS, capacity)];
    for (long entry = removed; entry < added; entry++) {
      int from = (int) entry & (pools.length - 1);
      int to = (int) entry & (capacity - 1);
      newPools[to] = pools[from];
      System.arraycopy(words, WORDS * from, newWords, WORDS * to, WORDS);
    }
    pools = newPools;
    words = newWords;
  }

  /** Fills the ring. An entry leaves one place before it enters the other, so none is doubled. */
  private void unspill() {
    while (spilled.size() > 0 && added - removed < pools.length) {
      NodePool pool = Objects.requireNonNull(owner).poolWithKey(spilled.oldest(POOL_KEY));
      long node = spilled.oldest(NODE);
      long birth = spilled.oldest(BIRTH);
      long retirement = spilled.oldest(RETIREMENT);
      spilled.removeOldest();
      addToRing(pool, node, birth, retirement);
    }
  }

  private int oldest() {
    if (added == removed) {
      unspill();
    }
    return (int) removed & (pools.length - 1);
  }

  /** Returns the oldest node. */
  public long oldestNode() {
    return words[WORDS * oldest() + NODE];
  }

  /**
   * Returns the oldest node's pool. If that has been released, another closed pool may stand in.
   */
  public NodePool oldestPool() {
    return pools[oldest()];
  }

  /** Returns the oldest node's time of birth, or 0 if the reclaimer does not stamp births. */
  public long oldestBirth() {
    return words[WORDS * oldest() + BIRTH];
  }

  /** Returns the clock's time when the oldest node was retired. */
  public long oldestRetirement() {
    return words[WORDS * oldest() + RETIREMENT];
  }

  /** Forgets the oldest node without freeing it. */
  public void removeOldest() {
    oldest();
    removed++;
  }

  /**
   * Moves the oldest node to the end of a list, which may be this one. An error on the way loses
   * the node, and never leaves it in both.
   */
  public void moveOldestTo(RetireList other) {
    int index = oldest();
    removed++;
    int first = WORDS * index;
    other.add(pools[index], words[first + NODE], words[first + BIRTH], words[first + RETIREMENT]);
  }
}
