package dev.reclaim.structures.chunk.longs;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Ref;
import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.chunk.shared.ChunkLink;
import dev.reclaim.structures.chunk.shared.ChunkPool;
import dev.reclaim.structures.chunk.shared.Rebalance;
import dev.reclaim.structures.support.Padded;

/**
 * A position in a list of chunks, and the way to replace the chunk there.
 *
 * <p>The path keeps the last open link before the current chunk. That link names the first chunk of
 * a <i>run</i>, in which frozen links lead on to the current chunk. As a rule the run is the
 * current chunk alone. Three chunks are protected: the one that holds the open link, the first of
 * the run and the current one.
 *
 * <p>A replacement swings the open link, so it rebuilds the whole run. A sparse chunk joins its
 * successor, which is why the last chunk has no minimum; in the paper it joins its predecessor.
 */
final class ListPath extends Padded implements LongPath {
  /**
   * The first of two slots for chunks off the path. The path's three chunks, and the one that a
   * search is about to move to, rotate through the four slots below it.
   */
  private static final int NEIGHBOUR_SLOT = 4;

  private long openLink;
  private long first;
  private long current;
  private int holderSlot;
  private int firstSlot;
  private int currentSlot;

  @Override
  public long seek(Guard guard, ChunkPool pool, long key) {
    long chunk;
    do {
      chunk = follow(guard, pool.root());
      while (chunk != Ref.NULL && Chunk.high(chunk) < key) {
        chunk = follow(guard, LongLeaf.nextLink(chunk));
      }
    } while (chunk == Ref.NULL);
    return chunk;
  }

  @Override
  public long moveBy(Guard guard, int step) {
    return step > 0 ? follow(guard, LongLeaf.nextLink(current)) : Ref.NULL;
  }

  @Override
  public long peekAt(Guard guard, int distance) {
    return Ref.NULL;
  }

  /** Tells whether the run, and whatever frozen links lead to from it, is still in the list. */
  private boolean isInList() {
    return Memory.getVolatile(openLink) == first;
  }

  /** Protects and confirms the link's target; returns {@link Ref#NULL} if it may have gone. */
  private long follow(Guard guard, long link) {
    // The lowest slot that none of the path's three chunks is in.
    int slot =
        Integer.numberOfTrailingZeros(~(1 << holderSlot | 1 << firstSlot | 1 << currentSlot));
    long word = guard.protect(slot, link);
    if (!ChunkLink.isFrozen(word)) {
      openLink = link;
      holderSlot = currentSlot;
      first = word;
      firstSlot = slot;
    } else if (!isInList()) {
      return Ref.NULL;
    }
    currentSlot = slot;
    current = Ref.address(word);
    return Ref.address(word);
  }

  @Override
  public boolean contains(long chunk) {
    return current == chunk;
  }

  @Override
  public boolean replace(Guard guard, ChunkPool pool, Rebalance<?> rebalance, long chunk) {
    long successor = Ref.address(ChunkLink.freeze(LongLeaf.nextLink(chunk)));
    if (rebalance.needsJoin(pool.limits()) && successor != Ref.NULL) {
      long partner = Ref.address(guard.protect(NEIGHBOUR_SLOT, LongLeaf.nextLink(chunk)));
      if (!isInList()) {
        return false;
      }
      rebalance.join(partner);
      successor = Ref.address(ChunkLink.freeze(LongLeaf.nextLink(partner)));
    }
    rebalance.build(guard, pool);
    linkBuilt(rebalance, successor);
    if (first == chunk) {
      return rebalance.commit(guard, pool, openLink, chunk, rebalance.left());
    }
    try {
      return replaceWithRun(guard, pool, rebalance);
    } catch (PoolExhaustedException e) {
      // A run can be longer than the pool has chunks left. Copying only its first chunk takes one
      // chunk and frees one, and leaves a shorter run for the next attempt.
      rebalance.end(guard, pool);
      long startOfRun = first;
      seek(guard, pool, Chunk.low(startOfRun));
      rebalance.thaw(guard, pool, startOfRun);
      return false;
    }
  }

  /** Rebuilds the frozen chunks that precede those just built, and commits them all together. */
  private boolean replaceWithRun(Guard guard, ChunkPool pool, Rebalance<?> rebalance) {
    long built = rebalance.left();
    long head = Ref.NULL;
    long tail = Ref.NULL;
    long chunk = first;
    for (int slot = NEIGHBOUR_SLOT; chunk != current; slot ^= 1) {
      rebalance.load(chunk);
      rebalance.build(guard, pool);
      if (head == Ref.NULL) {
        head = rebalance.left();
      } else {
        LongLeaf.setNext(tail, rebalance.left());
      }
      tail = linkBuilt(rebalance, built);
      chunk = Ref.address(guard.protect(slot, LongLeaf.nextLink(chunk)));
      if (!isInList()) {
        return false;
      }
    }
    return rebalance.commit(guard, pool, openLink, first, head);
  }

  /** Links the chunks just built to each other and to a successor, and returns the last of them. */
  private static long linkBuilt(Rebalance<?> rebalance, long successor) {
    long last = rebalance.left();
    if (rebalance.right() != Ref.NULL) {
      LongLeaf.setNext(last, rebalance.right());
      last = rebalance.right();
    }
    LongLeaf.setNext(last, successor);
    return last;
  }
}
