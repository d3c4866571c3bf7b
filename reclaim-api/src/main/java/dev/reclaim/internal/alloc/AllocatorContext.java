package dev.reclaim.internal.alloc;

import dev.reclaim.internal.Preload;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import org.agrona.BitUtil;
import org.agrona.BufferUtil;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** What the allocators of one reclaimer share. Thread-safe. */
public final class AllocatorContext {
  /** Gives the pools' empty spans back to the system. */
  public final Trimmer trimmer = new Trimmer();

  final Headroom headroom = new Headroom();
  final int batchNodes;
  final long burstNodes;

  private final AtomicLong largestCost = new AtomicLong();
  private final AtomicReference<@Nullable SpillQueue> spills = new AtomicReference<>();

  /**
   * Creates a context.
   *
   * @param batchNodes how many nodes a cache takes at a time
   * @param burstNodes how many nodes are usually freed at a time, which a cache should hold
   */
  public AllocatorContext(int batchNodes, long burstNodes) {
    this.batchNodes = batchNodes;
    this.burstNodes = burstNodes;
  }

  /** Initializes now the classes that the first allocation or retire would. */
  public static void initializeClasses() {
    Class<?>[] classes = {
      AtomicLongArray.class,
      BitUtil.class,
      BufferUtil.class,
      Cache.class,
      Depot.class,
      FreeLists.class,
      Frontier.class,
      Mapping.class,
      SizeClasses.class,
      Slab.class,
      SlabTable.class,
      Spans.class,
      SpillQueue.class,
      Tally.class,
      UnsafeBuffer.class
    };
    Preload.classes(classes);
  }

  /** Returns the bytes of the largest node or block so far, with its header and padding. */
  public long largestCost() {
    return largestCost.get();
  }

  void noteCost(long cost) {
    for (long seen = largestCost.get(); seen < cost; seen = largestCost.get()) {
      largestCost.compareAndSet(seen, cost);
    }
  }

  /** Returns to normal, if the system has refused memory and now has some again. */
  public void recoverFromRefusal() {
    if (headroom.isSpent()) {
      headroom.acquire();
    }
  }

  void adopt(SpillQueue queue) {
    SpillQueue top;
    do {
      top = spills.get();
      queue.nextAdopted = top;
    } while (!spills.compareAndSet(top, queue));
  }

  /** Frees the memory that belongs to no pool. No thread may use the allocators any more. */
  public void release() {
    headroom.spend();
    for (SpillQueue queue = spills.getAndSet(null); queue != null; queue = queue.nextAdopted) {
      queue.clear();
    }
  }
}
