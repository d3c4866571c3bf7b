package dev.reclaim.spi;

import dev.reclaim.NodePool;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A queue of retired nodes, each with its pool and its times of birth and retirement. It lives on
 * the heap, because other threads may still be reading the nodes themselves. It grows by segments
 * and reuses them, so every method takes constant time and a steady flow allocates nothing.
 *
 * <p>Not thread-safe. The caller must guarantee that the list is not empty when it asks for the
 * oldest node.
 */
public final class RetireList extends Padded {
  private static final int SEGMENT = 64;

  /** Enough for the backlog behind a preempted thread. That of a longer stall is not kept. */
  private static final int MAX_SPARES = 4096;

  /** One segment is let go for this many nodes, so spares that are never needed dwindle. */
  private static final int NODES_PER_SHED = 1024 * SEGMENT;

  // The nodes ever removed and added. The low bits are the positions in the head and tail segments.
  private long removed;
  private long added;
  private long spareCount;

  @SuppressWarnings("unused")
  private long q1, q2, q3, q4, q5, q6, q7;

  private Segment head = new Segment();
  private Segment tail = head;
  private @Nullable Segment spares;

  /** Creates an empty list. */
  public RetireList() {}

  /** Returns the number of nodes. */
  public long size() {
    return added - removed;
  }

  /** Tells whether there are no nodes. */
  public boolean isEmpty() {
    return added == removed;
  }

  /** Appends a node. */
  public void add(NodePool pool, long node, long birth, long retirement) {
    int index = position(added);
    if (tail.pools[index] != pool) { // Often false, which spares the collector's write barrier.
      tail.pools[index] = pool;
    }
    tail.nodes[index] = node;
    tail.births[index] = birth;
    tail.retirements[index] = retirement;
    if (index == SEGMENT - 1) {
      appendSegment();
    }
    added++;
  }

  /** Returns the oldest node. */
  public long oldestNode() {
    return head.nodes[position(removed)];
  }

  /** Returns the oldest node's pool. */
  public NodePool oldestPool() {
    return head.pools[position(removed)];
  }

  /** Returns the oldest node's time of birth, or 0 if the reclaimer does not stamp births. */
  public long oldestBirth() {
    return head.births[position(removed)];
  }

  /** Returns the clock's time when the oldest node was retired. */
  public long oldestRetirement() {
    return head.retirements[position(removed)];
  }

  /** Forgets the oldest node without freeing it. */
  public void removeOldest() {
    if (position(++removed) == 0) {
      dropHeadSegment();
    }
  }

  /** Moves the oldest node to the end of a list, which may be this one. */
  public void moveOldestTo(RetireList other) {
    other.add(oldestPool(), oldestNode(), oldestBirth(), oldestRetirement());
    removeOldest();
  }

  private static int position(long count) {
    return (int) count & (SEGMENT - 1);
  }

  private void appendSegment() {
    Segment segment = spares;
    if (segment == null) {
      segment = new Segment();
    } else {
      spares = segment.next;
      spareCount--;
      segment.next = null;
    }
    tail.next = segment;
    tail = segment;
  }

  private void dropHeadSegment() {
    Segment used = head;
    head = Objects.requireNonNull(used.next);
    if (spareCount < MAX_SPARES && removed % NODES_PER_SHED != 0) {
      used.next = spares;
      spares = used;
      spareCount++;
    }
  }

  private static final class Segment {
    final NodePool[] pools = new NodePool[SEGMENT];
    final long[] nodes = new long[SEGMENT];
    final long[] births = new long[SEGMENT];
    final long[] retirements = new long[SEGMENT];
    @Nullable Segment next;
  }
}
