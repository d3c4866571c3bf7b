package dev.reclaim.epoch;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * All batches of one reclaimer, by id, and the stacks on which they wait for a guard. Thread-safe
 * and lock-free. No method makes a call after the step that changes whose a batch is, so a stack
 * overflow leaves the batch with exactly one owner.
 */
final class Batches {
  private static final AtomicReferenceFieldUpdater<Batches, Batch[]> TABLE =
      AtomicReferenceFieldUpdater.newUpdater(Batches.class, Batch[].class, "table");

  /** While fewer batches than this are sealed, a batch of any size may be sealed. */
  private static final int FEW_SEALED = 64;

  /** Beyond that, the least size of a batch doubles each time that this many more are sealed. */
  private static final int SEALED_PER_DOUBLING = 4;

  /** Empty batches. */
  final Stack spare = new Stack();

  /** Batches that are still too small to be sealed. */
  final Stack unsealed = new Stack();

  /** Sealed batches that no guard holds any more. */
  final Stack freeable = new Stack();

  /** How many batches have been sealed and not yet emptied. */
  final AtomicInteger sealed = new AtomicInteger();

  @SuppressWarnings("VolatileArrayField") // Copied on write.
  private volatile Batch[] table = new Batch[0];

  Batch withId(int id) {
    return table[id - 1];
  }

  /** Takes a batch to add nodes to. */
  Batch takeToFill() {
    Batch batch = unsealed.pop();
    batch = batch != null ? batch : spare.pop();
    return batch != null ? batch : create();
  }

  private Batch create() {
    while (true) {
      Batch[] seen = table;
      Batch[] grown = Arrays.copyOf(seen, seen.length + 1);
      grown[seen.length] = new Batch(grown.length);
      if (TABLE.compareAndSet(this, seen, grown)) {
        return grown[seen.length];
      }
    }
  }

  /**
   * Tells whether the batch may be sealed. Behind a stalled guard batches must be ever larger, so
   * their number grows with the logarithm of the garbage. That keeps them from filling the heap,
   * and keeps short the inbox that the guard must go through when it wakes.
   */
  boolean isLargeEnough(Batch batch) {
    int doublings = Math.max(0, sealed.get() - FEW_SEALED) / SEALED_PER_DOUBLING;
    return batch.nodes.size() >= 1L << Math.min(doublings, Integer.SIZE);
  }

  /** A Treiber stack of batches. */
  final class Stack {
    private static final long VERSION = 1L << Integer.SIZE;

    /** The top batch's id, below a version that counts the changes against ABA. */
    private final AtomicLong top = new AtomicLong(Batch.NONE);

    boolean isEmpty() {
      return (int) top.get() == Batch.NONE;
    }

    void push(Batch batch) {
      long seen;
      do {
        seen = top.get();
        batch.nextOnStack = (int) seen;
      } while (!replaceTop(seen, batch.id));
    }

    @Nullable Batch pop() {
      for (long seen = top.get(); (int) seen != Batch.NONE; seen = top.get()) {
        Batch batch = withId((int) seen);
        if (replaceTop(seen, batch.nextOnStack)) {
          return batch;
        }
      }
      return null;
    }

    private boolean replaceTop(long seen, int id) {
      return top.compareAndSet(seen, (seen & -VERSION) + VERSION + id);
    }
  }
}
