package dev.reclaim.structures.chunk;

import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;
import dev.reclaim.Memory;
import dev.reclaim.Ref;
import dev.reclaim.structures.support.Padded;

/**
 * A position in a list of chunks, with the last open link before it.
 *
 * <p>That link names the first chunk of a run, in which frozen links lead to the current chunk. As
 * a rule the run is the current chunk alone. The link's holder, the first chunk and the current one
 * are protected.
 */
final class ListPath extends Padded {
  /** A path uses the slots below this one. */
  static final int SLOTS = 4;

  static final GuardLocal<ListPath> LOCAL = new GuardLocal<>(ListPath::new);

  private long openLink;
  private long first;
  private long current;
  private int holderSlot;
  private int firstSlot;
  private int currentSlot;

  private ListPath() {}

  long openLink() {
    return openLink;
  }

  long first() {
    return first;
  }

  long current() {
    return current;
  }

  /** Walks from the head to the chunk for the key, through frozen chunks too, and returns it. */
  long seek(Guard guard, long head, long key) {
    long chunk;
    do {
      chunk = follow(guard, head);
      while (chunk != Ref.NULL && Chunk.high(chunk) < key) {
        chunk = follow(guard, Leaf.nextLink(chunk));
      }
    } while (chunk == Ref.NULL);
    return chunk;
  }

  /**
   * Moves on from a chunk that is not the last; returns {@link Ref#NULL} if that cannot be done.
   */
  long next(Guard guard) {
    return follow(guard, Leaf.nextLink(current));
  }

  /** Tells whether the run, and whatever frozen links lead to from it, is still in the list. */
  boolean isInList() {
    return Memory.getVolatile(openLink) == first;
  }

  /** Protects and confirms the link's target; returns {@link Ref#NULL} if it may have gone. */
  private long follow(Guard guard, long link) {
    int slot =
        Integer.numberOfTrailingZeros(~(1 << holderSlot | 1 << firstSlot | 1 << currentSlot));
    long word = guard.protect(slot, link);
    if (!Link.isFrozen(word)) {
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
}
