package dev.reclaim.structures.chunk;

import dev.reclaim.Guard;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.structures.support.Capacity;

/**
 * A lock-free sorted list of chunks, after Braginsky and Petrank, <i>Locality-Conscious Lock-Free
 * Linked Lists</i>. {@link ChunkedMap} gives the protocol, the linearization points and who retires
 * what.
 *
 * <p>A chunk is replaced by swinging the link in its predecessor. If that link is frozen, the
 * predecessor is replaced along with it, and so on back to the last open link. A sparse chunk joins
 * its successor, so the last chunk has no minimum; in the paper it is the other way round.
 */
public final class ChunkedListMap extends ChunkedMap {
  private static final String NAME = "chunked-list";

  /** This slot and the next are for the neighbours that a rebalance takes along. */
  private static final int NEIGHBOUR_SLOT = ListPath.SLOTS;

  /** Creates a list with room for at least {@code capacity} entries, from 1 to 2<sup>30</sup>. */
  public ChunkedListMap(Reclaimer reclaimer, long capacity) {
    this(reclaimer, capacity, Limits.LARGEST);
  }

  /**
   * Creates a list with smaller chunks, which makes rare races common in tests.
   *
   * @param chunkEntries the entries that a chunk has room for, from 4 to 53
   */
  public ChunkedListMap(Reclaimer reclaimer, long capacity, int chunkEntries) {
    super(newPool(reclaimer, Capacity.check(NAME, capacity), Limits.of(chunkEntries)));
  }

  private static ChunkPool newPool(Reclaimer reclaimer, long capacity, Limits limits) {
    return new ChunkPool(reclaimer, NAME, limits, limits.leavesFor(capacity));
  }

  @Override
  long findLeaf(Guard guard, long key) {
    return seek(guard, key);
  }

  @Override
  long seek(Guard guard, long key) {
    return guard.local(ListPath.LOCAL).seek(guard, root, key);
  }

  @Override
  long advance(Guard guard, long key) {
    long leaf = guard.local(ListPath.LOCAL).next(guard);
    return leaf != Ref.NULL ? leaf : seek(guard, key);
  }

  @Override
  boolean isOnPath(Guard guard, long chunk) {
    return guard.local(ListPath.LOCAL).current() == chunk;
  }

  @Override
  boolean mayBeSparse(long leaf) {
    return Chunk.high(leaf) == Long.MAX_VALUE;
  }

  @Override
  boolean replace(Guard guard, Rebalance rebalance, long chunk) {
    ListPath path = guard.local(ListPath.LOCAL);
    long successor = Ref.address(Link.freeze(Leaf.nextLink(chunk)));
    if (rebalance.isSparse(pool.limits) && successor != Ref.NULL) {
      long partner = Ref.address(guard.protect(NEIGHBOUR_SLOT, Leaf.nextLink(chunk)));
      if (!path.isInList()) {
        return false;
      }
      rebalance.join(partner);
      successor = Ref.address(Link.freeze(Leaf.nextLink(partner)));
    }
    rebalance.build(guard, pool);
    linkBuilt(rebalance, successor);
    if (path.first() == chunk) {
      return rebalance.commit(guard, pool, path.openLink(), chunk, rebalance.left());
    }
    try {
      return replaceWithRun(guard, rebalance, path);
    } catch (PoolExhaustedException e) {
      // A run can be of any length. Shortening it takes one chunk, and frees one.
      rebalance.end(guard, pool);
      thaw(guard, Chunk.low(path.first()), path.first());
      return false;
    }
  }

  /** Rebuilds the frozen chunks that precede those just built, and commits them all together. */
  private boolean replaceWithRun(Guard guard, Rebalance rebalance, ListPath path) {
    long built = rebalance.left();
    long head = Ref.NULL;
    long tail = Ref.NULL;
    long chunk = path.first();
    for (int slot = NEIGHBOUR_SLOT; chunk != path.current(); slot ^= 1) {
      rebalance.load(chunk);
      rebalance.build(guard, pool);
      if (head == Ref.NULL) {
        head = rebalance.left();
      } else {
        Leaf.setNext(tail, rebalance.left());
      }
      tail = linkBuilt(rebalance, built);
      chunk = Ref.address(guard.protect(slot, Leaf.nextLink(chunk)));
      if (!path.isInList()) {
        return false;
      }
    }
    return rebalance.commit(guard, pool, path.openLink(), path.first(), head);
  }

  /** Links the chunks just built to each other and to a successor, and returns the last of them. */
  private static long linkBuilt(Rebalance rebalance, long successor) {
    long last = rebalance.left();
    if (rebalance.right() != Ref.NULL) {
      Leaf.setNext(last, rebalance.right());
      last = rebalance.right();
    }
    Leaf.setNext(last, successor);
    return last;
  }

  @Override
  void freeChunks() {
    long chunk = Link.target(root);
    while (chunk != Ref.NULL) {
      long next = Link.target(Leaf.nextLink(chunk));
      pool.nodes.free(chunk);
      chunk = next;
    }
  }
}
