package dev.reclaim;

import java.util.function.LongConsumer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Off-heap nodes of one size, which {@linkplain Guard guards} allocate and retire. A pool maps
 * memory slab by slab as it is needed, and gives back to the system what has stood empty for a
 * second. It releases the rest when it is closed.
 *
 * <p>All methods are thread-safe. Pools come from {@link Reclaimer#pool} only: do not implement
 * this interface or its builder, which may gain methods.
 */
public interface NodePool extends AutoCloseable {
  /** The most nodes that a pool can have, its reserve included. */
  long MAX_CAPACITY = (1L << 32) - 1;

  /** Returns the name that errors and events use. */
  String name();

  /** Returns the usable bytes in a node, a multiple of 8. */
  int nodeSize();

  /** Returns the most nodes that can be in use at once, without the reserve. */
  long capacity();

  /**
   * Borrows a guard from this pool's reclaimer and {@linkplain Guard#require requires} this pool.
   * If every operation of a structure starts here, a race with close throws instead of crashing.
   *
   * @throws IllegalStateException if the pool or its reclaimer is closed
   */
  Guard enter();

  /**
   * Allocates zeroed memory for a structure's entry points, such as a head link or a sentinel node,
   * on cache lines of its own. A root lives as long as the pool and is not counted as a node. It is
   * never retired, and any guard that requires the pool may touch it without a slot.
   *
   * @return its address, a multiple of 64
   */
  long newRoot(int bytes);

  /**
   * Points the buffer at a node, for reading and writing a payload of bytes. The buffer may be used
   * only while the node may be touched. So may any buffer that is made from it.
   */
  void wrap(long node, UnsafeBuffer buffer);

  /**
   * Refuses guards borrowed from now on. Those that are open may finish their work, and the memory
   * is released when the last of them returns. Waits for no guard, and does nothing the second
   * time.
   */
  @Override
  void close();

  /**
   * Closes this pool and the others of the same structure as one, and runs {@code teardown} just
   * before their memory is released, on the closing thread or on the last to return its guard.
   *
   * <p>The teardown has the structure to itself. It needs no guard, may touch any allocated node,
   * and passes each node that is still in the structure to {@link #free}. Nodes that are then
   * neither freed nor retired count as {@linkplain Stats#abandoned abandoned}, which checked mode
   * reports as a leak. It does not run if any of the pools, or the reclaimer, was closed already.
   * If it runs as a guard returns, what it throws goes to the uncaught exception handler.
   */
  void close(Runnable teardown, NodePool... others);

  /**
   * Frees a node during a {@linkplain #close(Runnable, NodePool...) teardown}. Read its links
   * first.
   *
   * @throws IllegalStateException if not called by this pool's teardown
   */
  void free(long node);

  /** Describes a pool. Not thread-safe. */
  interface Builder {
    /** Aligns nodes to this power of two, from 8 (the default) to 4096. */
    Builder alignment(int bytes);

    /** Adds nodes beyond the capacity for {@link Guard#allocateFromReserve}; none by default. */
    Builder reserve(long nodes);

    /**
     * Sets a callback for nodes that own something else. It runs once for every allocation, on any
     * thread: when the node is freed, with its contents intact, or else when the pool is released.
     * It may touch that node alone. What it throws goes to the thread's uncaught exception handler,
     * and the node is freed all the same.
     */
    Builder onFree(LongConsumer callback);

    /**
     * Starts a family of pools whose memory, once they are closed, waits only for guards that use
     * that family. Without this a closed pool waits for a thread that is stalled in any other pool
     * that is not isolated.
     *
     * <p>In return, a guard may touch the pool's nodes and roots only if it came from {@link
     * NodePool#enter} on a pool of the family, or has {@linkplain Guard#require required} this one.
     */
    default Builder isolated() {
      return this;
    }

    /**
     * Puts the pool in the {@linkplain #isolated family} of another, as suits the pools of one
     * structure.
     *
     * @throws IllegalArgumentException if that pool belongs to another reclaimer
     */
    default Builder sameFamilyAs(NodePool pool) {
      return this;
    }

    /**
     * Creates the pool.
     *
     * @throws IllegalArgumentException if a size is out of range
     * @throws IllegalStateException if the reclaimer is closed
     */
    NodePool build();
  }
}
