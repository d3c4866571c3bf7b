package dev.reclaim.spi;

import dev.reclaim.Ref;
import dev.reclaim.internal.Monitor;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.function.LongConsumer;
import org.agrona.UnsafeApi;

/**
 * The free nodes of a pool that are in no guard's cache: a lock-free stack, linked through each
 * node's first word, over the nodes that the slabs have never handed out.
 *
 * <p>A taker first claims a number of nodes from a counter, which is where the capacity and the
 * reserve are enforced, and then fetches that many. A giver pushes first and counts afterwards, so
 * every claim is covered.
 *
 * <p>The top is a node's number with a 32-bit version. ABA would need one thread to sleep between
 * two instructions through an exact multiple of 2<sup>32</sup> transfers, and then find the same
 * node on top.
 */
final class Depot extends Padded {
  private static final AtomicLongFieldUpdater<Depot> TOP =
      AtomicLongFieldUpdater.newUpdater(Depot.class, "top");
  private static final AtomicLongFieldUpdater<Depot> AVAILABLE =
      AtomicLongFieldUpdater.newUpdater(Depot.class, "available");

  /** With fewer nodes than this above the reserve, they move one by one and caches keep none. */
  private static final long LOW = 128;

  /** In {@link #top}, one more than the top node's number; 0 if the stack is empty. */
  private static final long NUMBER_MASK = (1L << 32) - 1;

  private volatile long top;

  /** Unclaimed nodes above the reserve: negative while the reserve is drawn on. */
  private volatile long available;

  @SuppressWarnings("unused")
  private long q1, q2, q3, q4, q5, q6, q7;

  private final long reserve;
  private final Slabs slabs;

  Depot(Slabs slabs, long capacity, long reserve) {
    this.slabs = slabs;
    this.available = capacity;
    this.reserve = reserve;
  }

  boolean isLow() {
    return available < LOW;
  }

  /** Moves up to {@code wanted} nodes into the array; returns how many, 0 if exhausted. */
  int take(long[] into, int offset, int wanted, boolean fromReserve) {
    int claimed = claim(wanted, fromReserve ? -reserve : 0);
    int taken = 0;
    try {
      while (taken == 0 && claimed > 0) {
        taken = pop(into, offset, claimed);
        if (taken == 0) {
          taken = slabs.carve(into, offset, claimed);
        }
      }
      return taken;
    } finally {
      if (taken < claimed) {
        AVAILABLE.addAndGet(this, claimed - taken);
      }
    }
  }

  private int claim(int wanted, long floor) {
    for (long seen = available; seen > floor; seen = available) {
      int count = seen - wanted >= LOW ? wanted : 1;
      if (AVAILABLE.compareAndSet(this, seen, seen - count)) {
        return count;
      }
    }
    return 0;
  }

  private int pop(long[] into, int offset, int wanted) {
    for (long seen = top; (seen & NUMBER_MASK) != 0; seen = top) {
      long node = nodeOf(seen);
      int count = 0;
      // A benign race: another taker may own these nodes by now, and a link may be its data. But
      // its CAS came before its writes, so a link is good if the top is unchanged after the read.
      do {
        into[offset + count++] = node;
        node = UnsafeApi.getLongAcquire(null, node);
      } while (top == seen && node != Ref.NULL && count < wanted);
      if (top == seen && swapTop(seen, node)) {
        // The writes of our caller are plain, and the CAS alone would not keep them after itself.
        VarHandle.storeStoreFence();
        return count;
      }
    }
    return 0;
  }

  /** Takes over {@code count} nodes from the array, at least one. The last ends up on top. */
  void give(long[] from, int offset, int count) {
    for (int i = 1; i < count; i++) {
      UnsafeApi.putLong(from[offset + i], from[offset + i - 1]);
    }
    long seen;
    do {
      seen = top;
      UnsafeApi.putLong(from[offset], nodeOf(seen));
    } while (!swapTop(seen, from[offset + count - 1]));
    AVAILABLE.addAndGet(this, count);
  }

  private long nodeOf(long word) {
    return (word & NUMBER_MASK) == 0 ? Ref.NULL : slabs.addressOf((word & NUMBER_MASK) - 1);
  }

  private boolean swapTop(long seen, long node) {
    long nextVersion = (seen | NUMBER_MASK) + 1;
    long word = node == Ref.NULL ? nextVersion : nextVersion + slabs.numberOf(node) + 1;
    Monitor.reached(Monitor.Step.BEFORE_DEPOT_SWAP);
    return TOP.compareAndSet(this, seen, word);
  }

  /** Visits the nodes that were handed out and are not back. The pool must be at rest. */
  void forEachNodeInUse(LongConsumer visitor) {
    long carved = slabs.carved();
    long[] free = new long[(int) (carved / Long.SIZE) + 1];
    for (long node = nodeOf(top); node != Ref.NULL; node = UnsafeApi.getLong(node)) {
      long number = slabs.numberOf(node);
      free[(int) (number / Long.SIZE)] |= 1L << number;
    }
    for (long number = 0; number < carved; number++) {
      if ((free[(int) (number / Long.SIZE)] & (1L << number)) == 0) {
        visitor.accept(slabs.addressOf(number));
      }
    }
  }
}
